package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.diameterjca.api.dictionary.DataFormat;
import org.diameterjca.api.dictionary.DictionaryModel;
import org.diameterjca.api.dictionary.DictionaryModel.AvpEntry;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;
import org.diameterjca.api.dictionary.DictionaryModel.Format;
import org.diameterjca.api.dictionary.DictionaryModel.MandatoryBit;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;
import org.diameterjca.api.dictionary.DictionaryModel.Rules;
import org.diameterjca.api.dictionary.DictionaryModel.Trait;
import org.diameterjca.api.dictionary.DictionaryReader;
import org.diameterjca.api.dictionary.SourceText;

/** Converts the entries of dictionary files into AVP and command definitions, for the dictionary being extended. */
record FileDefinitions(Dictionary dictionary) {
    private static final String CREDIT_CONTROL = "creditcontrol/credit-control.dict";

    static Dictionary creditControl() {
        try (InputStream in = Objects.requireNonNull(Dictionary.class.getResourceAsStream(CREDIT_CONTROL))) {
            DictionaryModel file =
                    new DictionaryReader(Map.of()).readText(CREDIT_CONTROL, new String(in.readAllBytes(), UTF_8));
            return Dictionary.standard().with(List.of(file), Map.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** XML files are too often wrong about M bits and text to refuse a message by them. */
    AvpDefinition<?> avp(DictionaryModel file, AvpEntry avp) throws IOException {
        Map<Integer, String> names = new TreeMap<>();
        avp.values().forEach(value -> names.putIfAbsent(value.code(), value.name()));
        AvpDefinition<?> definition;
        if (file.format() == Format.OWN) {
            definition = strict(
                    avp, typeOf(avp.format()).withValues(names, avp.traits().contains(Trait.CLOSED)));
        } else {
            AvpType<?> type = typeOf(avp.format()).fromFile(names);
            definition = AvpDefinition.fromFile(
                    avp.name(),
                    avp.key(),
                    type,
                    avp.mandatoryBit() == MandatoryBit.USUALLY_SET,
                    Secrets.isSecret(avp.name(), avp.key(), type));
        }
        return file.format() == Format.WIRESHARK || avp.members().rules().isEmpty()
                ? definition
                : definition.withGrammar(() -> grammar(avp.members()));
    }

    private static AvpDefinition<?> strict(AvpEntry avp, AvpType<?> type) throws IOException {
        AvpDefinition<?> standard = Dictionary.standard().definition(avp.key());
        if (standard != null) {
            throw SourceText.fault(
                    avp.place(), "the code of " + avp.name() + " is already used by the standard " + standard);
        }
        AvpDefinition<?> plain = AvpDefinition.of(avp.name(), avp.code(), type)
                .vendor(avp.vendor().id());
        AvpDefinition<?> flagged = switch (avp.mandatoryBit()) {
            case SET -> plain.mandatory();
            case USUALLY_SET -> plain.usuallyMandatory();
            case CLEAR -> plain.neverMandatory();
            case EITHER -> plain;
        };
        AvpDefinition<?> guarded = avp.traits().contains(Trait.SECRET) ? flagged.secret() : flagged.secretIfSensitive();
        return avp.traits().contains(Trait.LENIENT) ? guarded.lenient() : guarded;
    }

    private static AvpType<?> typeOf(DataFormat format) {
        return switch (format) {
            case OCTET_STRING -> AvpType.OCTET_STRING;
            case INTEGER32 -> AvpType.INTEGER32;
            case INTEGER64 -> AvpType.INTEGER64;
            case UNSIGNED32 -> AvpType.UNSIGNED32;
            case UNSIGNED64 -> AvpType.UNSIGNED64;
            case FLOAT32 -> AvpType.FLOAT32;
            case FLOAT64 -> AvpType.FLOAT64;
            case GROUPED -> AvpType.GROUPED;
            case ADDRESS -> AvpType.ADDRESS;
            case TIME -> AvpType.TIME;
            case UTF8_STRING -> AvpType.UTF8_STRING;
            case DIAMETER_IDENTITY -> AvpType.DIAMETER_IDENTITY;
            case DIAMETER_URI -> AvpType.DIAMETER_URI;
            case ENUMERATED -> AvpType.ENUMERATED;
            case IP_FILTER_RULE -> AvpType.IP_FILTER_RULE;
            case QOS_FILTER_RULE -> AvpType.QOS_FILTER_RULE;
            case SECONDS -> AvpType.SECONDS;
            case RESULT_CODE -> AvpType.RESULT_CODE;
            case IPV4 -> AvpType.IPV4;
            case IPV6 -> AvpType.IPV6;
            case IPV6_PREFIX -> AvpType.IPV6_PREFIX;
            case BARE_IP -> AvpType.BARE_IP;
        };
    }

    /** Call it once every AVP is in the dictionary. It also checks the names in the file's groups. */
    List<Command> commands(DictionaryModel file) throws IOException {
        List<Rule> rules = new ArrayList<>();
        file.avps().forEach(avp -> rules.addAll(avp.members().rules()));
        List<Command> commands = new ArrayList<>();
        for (CommandEntry command : file.commands()) {
            rules.addAll(command.request().grammar().rules());
            rules.addAll(command.answer().grammar().rules());
            commands.add(command(command));
        }
        for (Rule rule : file.format() == Format.OWN ? rules : List.<Rule>of()) {
            named(rule.avp(), rule.place());
        }
        return commands;
    }

    private Command command(CommandEntry entry) throws IOException {
        Command.Builder command = Command.builder(
                        entry.name(), entry.code(), entry.application().id())
                .vendor(entry.application().vendorId())
                .request(entry.request().abbreviation(), grammar(entry.request().grammar()))
                .answer(entry.answer().abbreviation(), grammar(entry.answer().grammar()));
        if (entry.proxiable()) {
            command.proxiable();
        }
        if (entry.application().accounting()) {
            command.accounting();
        }
        for (Rule echoed : entry.echoed()) {
            command.echo(named(echoed.avp(), echoed.place()));
        }
        // Only the handler of a generated command gets a session, so the session rules are left out.
        return entry.hasGrammar() ? command.build(dictionary) : command.build();
    }

    private AvpDefinition<?> named(String name, String place) throws IOException {
        AvpDefinition<?> avp = dictionary.member(name);
        if (avp == null) {
            throw SourceText.fault(place, "no AVP has the name '" + name + "'");
        }
        return avp;
    }

    /** XML files name many an AVP that they don't define. Its rule is left out. */
    private Grammar grammar(Rules rules) {
        Map<Long, Grammar.Rule> known = new LinkedHashMap<>();
        for (Rule rule : rules.rules()) {
            AvpDefinition<?> avp = dictionary.member(rule.avp());
            if (avp != null) {
                known.putIfAbsent(avp.key(), new Grammar.Rule(avp, rule.min(), rule.max(), rule.fixed()));
            }
        }
        return new Grammar(rules.extensible(), known.values().toArray(Grammar.Rule[]::new));
    }
}
