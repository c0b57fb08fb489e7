package org.diameterjca.cli.notation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;

/** Turns what was written into AVPs. */
record AvpMaker(Dictionary dictionary) {
    private static final Pattern HEAD =
            Pattern.compile("(?i)(?:AVP\\s++([0-9]{1,10})(?:\\s++of\\s++vendor\\s++([0-9]{1,10}))?"
                    + "|([^\\s()]++))\\s*+(?:\\(\\s*+(not\\s++)?(mandatory)\\s*+\\))?");
    private static final Pattern NAMED_NUMBER = Pattern.compile(".*\\s\\((-?[0-9]+)\\)");
    private static final Set<String> COUNTABLE = Set.of("Enumerated", "Unsigned32", "Integer32");

    static boolean isUsuallyMandatory(Dictionary dictionary, String name) {
        return dictionary.avp(name, AvpType.OCTET_STRING).of(new byte[0]).isMandatory();
    }

    List<Avp> make(List<WrittenAvp> written) throws NotationException {
        List<Avp> avps = new ArrayList<>();
        for (WrittenAvp avp : written) {
            avps.add(make(avp));
        }
        return avps;
    }

    /** The vendor and the code. */
    List<Long> identity(WrittenAvp written) throws NotationException {
        AvpDefinition<?> definition = definition(head(written), written);
        return List.of(definition.vendorId(), definition.code());
    }

    private Avp make(WrittenAvp written) throws NotationException {
        Matcher head = head(written);
        AvpDefinition<?> definition = definition(head, written);
        try {
            Avp avp = switch (written.form()) {
                case HIDDEN ->
                    throw new NotationException(
                            written.place(),
                            definition.name()
                                    + " was printed without its value; write it in, give it as an argument, or decode"
                                    + " with --show-secrets");
                case GROUP -> group(definition, head.group(3) != null, make(written.members()));
                case QUOTED ->
                    definition.parse(
                            isOctets(definition) && written.value().startsWith("0x")
                                    ? "0x"
                                            + HexFormat.of()
                                                    .formatHex(written.value().getBytes(UTF_8))
                                    : written.value());
                case BARE ->
                    (isOctets(definition) && written.value().startsWith("0x") ? asOctets(definition) : definition)
                            .parse(bare(definition, written.value()));
            };
            byte[] data = Field.keepsItsSpelling(definition) ? written.value().getBytes(UTF_8) : avp.data();
            return Avp.of(
                    avp.code(),
                    avp.vendorId(),
                    head.group(5) == null ? avp.isMandatory() : head.group(4) == null,
                    data);
        } catch (IllegalArgumentException e) {
            throw new NotationException(written.place(), String.valueOf(e.getMessage()));
        }
    }

    /** Also addresses and prefixes may be given as their octets. */
    private AvpDefinition<?> asOctets(AvpDefinition<?> definition) {
        return definition.type().equals(AvpType.OCTET_STRING)
                ? definition
                : dictionary.avp(definition.name(), AvpType.OCTET_STRING);
    }

    private static boolean isOctets(AvpDefinition<?> definition) {
        return definition.type().toString().equals(AvpType.OCTET_STRING.toString());
    }

    /** Of "SUCCESS (2001)" the number counts, unless the name is known and means another. */
    private static String bare(AvpDefinition<?> definition, String value) {
        Matcher named = NAMED_NUMBER.matcher(value);
        if (!COUNTABLE.contains(definition.type().toString()) || !named.matches()) {
            return isOctets(definition) && value.startsWith("0X") ? "0x" + value.substring(2) : value;
        }
        String printed = definition.format(definition.parse(named.group(1)));
        if (printed.contains("(") && !letters(printed).equalsIgnoreCase(letters(value))) {
            throw new IllegalArgumentException(
                    definition.name() + ": '" + value + "' contradicts " + printed + "; give the name or the number");
        }
        return named.group(1);
    }

    private static String letters(String text) {
        return text.replaceAll("[-_.\\s]", "");
    }

    private Avp group(AvpDefinition<?> definition, boolean named, List<Avp> members) {
        if (named && !definition.type().isGrouped()) {
            throw new IllegalArgumentException(definition.name() + " is not a Grouped AVP");
        }
        AvpDefinition<Group> group = named
                ? dictionary.avp(definition.name(), AvpType.GROUPED)
                : AvpDefinition.of(definition.name(), definition.code(), AvpType.GROUPED)
                        .vendor(definition.vendorId());
        return group.of(Group.of(members));
    }

    private static Matcher head(WrittenAvp written) throws NotationException {
        Matcher head = HEAD.matcher(written.head().strip());
        if (!head.matches()) {
            throw new NotationException(written.place(), "expected a name like User-Name or AVP 1032 of vendor 10415");
        }
        return head;
    }

    /** By number, an AVP is octets whatever the dictionary says. */
    private AvpDefinition<?> definition(Matcher head, WrittenAvp written) throws NotationException {
        String name = head.group(3);
        if (name != null) {
            return dictionary
                    .avp(name)
                    .orElseThrow(
                            () -> new NotationException(written.place(), "'" + name + "' is not in the dictionary"));
        }
        try {
            return AvpDefinition.of("AVP " + head.group(1), Long.parseLong(head.group(1)), AvpType.OCTET_STRING)
                    .vendor(head.group(2) == null ? 0 : Long.parseLong(head.group(2)))
                    .secret();
        } catch (IllegalArgumentException e) {
            throw new NotationException(written.place(), String.valueOf(e.getMessage()));
        }
    }
}
