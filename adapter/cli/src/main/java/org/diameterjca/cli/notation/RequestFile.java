package org.diameterjca.cli.notation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;

/**
 * Makes requests of a file and of arguments, which take the place of the file's command, application and AVPs.
 *
 * @param arguments a command, if the first has no {@code =}, and AVPs
 */
public record RequestFile(Dictionary dictionary, List<String> arguments, OptionalLong application) {
    private static final long NASREQ = 1;
    private static final Set<Integer> PEER_COMMANDS = Set.of(257, 280, 282);
    private static final int FLAGS_OFFSET = 4;

    /** Of the arguments alone. */
    public List<Request> requests() throws NotationException {
        return requests(List.of(WrittenMessage.empty("the arguments")), "the arguments");
    }

    /** Answers are passed over, and so are CER, DWR and DPR, which belong to a connection. */
    public List<Request> requests(String content, String source) throws NotationException {
        String text = Pasted.clean(content, source);
        if (!JsonReader.begins(text)) {
            return requests(new TextReader(dictionary).read(text, source), source);
        }
        List<String> lines = text.lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            TextReader.decoded(lines.get(i), source + " line " + (i + 1));
        }
        return requests(JsonReader.read(text, source), source);
    }

    private List<Request> requests(List<WrittenMessage> messages, String source) throws NotationException {
        List<Request> requests = new ArrayList<>();
        for (WrittenMessage message : messages) {
            try {
                request(message).ifPresent(requests::add);
            } catch (IllegalArgumentException | InvalidMessageException e) {
                throw new NotationException(message.place(), String.valueOf(e.getMessage()));
            }
        }
        if (requests.isEmpty()) {
            throw new NotationException(
                    source, "there is no request, other than the CER, DWR and DPR that 'ping' sends");
        }
        return requests;
    }

    private boolean hasCommandArgument() {
        return !arguments.isEmpty() && !arguments.get(0).contains("=");
    }

    private Optional<Request> request(WrittenMessage message) throws NotationException {
        String flags = message.get(WrittenMessage.FLAGS).toUpperCase(Locale.ROOT);
        if (!flags.matches("[RPET-]*")) {
            throw new IllegalArgumentException("flags are like RP--");
        }
        String written = message.get(WrittenMessage.COMMAND);
        if (written.toLowerCase(Locale.ROOT).endsWith("-answer") || (!flags.isEmpty() && !flags.contains("R"))) {
            return Optional.empty();
        }
        String name = hasCommandArgument() ? arguments.get(0) : written;
        String number = name.matches("[0-9]+") ? name : hasCommandArgument() ? "" : message.get(WrittenMessage.CODE);
        Optional<Command> command = number.isEmpty() ? Optional.of(command(name)) : Optional.empty();
        int code = command.map(Command::code).orElseGet(() -> ValueParsers.integer(number, 0, 0xffffff));
        if (!number.isEmpty() && !name.equals(number)) {
            checkName(name, code);
        }
        if (PEER_COMMANDS.contains(code)) {
            return Optional.empty();
        }
        List<Avp> avps = avps(message);
        long id = applicationId(message, Group.of(avps), command);
        Request.Builder builder = dictionary
                .command(id, code)
                .or(() -> command.filter(named -> named.applicationId() == id))
                .map(Request::builder)
                .orElseGet(() -> Request.builder(id, code));
        avps.forEach(builder::add);
        return Optional.of(flags.isEmpty() ? builder.build() : withFlags(builder.build(), flags, message));
    }

    /** Somebody who changes only one of the two in "AA-Request (265)" must not send the other. */
    private void checkName(String name, int code) {
        Request example = Request.builder(0, code).build();
        if (!dictionary.nameOf(example).equalsIgnoreCase(name)) {
            dictionary.command(name).filter(named -> named.code() != code).ifPresent(named -> {
                throw new IllegalArgumentException("'" + name + "' has the code " + named.code() + ", not " + code);
            });
        }
    }

    private Command command(String name) {
        return dictionary
                .command(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        name.isEmpty()
                                ? "no command is named; begin with one, like AAR"
                                : "'" + name + "' is not a known command"));
    }

    /** An argument takes the place of the first such AVP, and removes the others. */
    private List<Avp> avps(WrittenMessage message) throws NotationException {
        AvpMaker maker = new AvpMaker(dictionary);
        List<WrittenAvp> given = AvpArguments.parse(arguments.subList(hasCommandArgument() ? 1 : 0, arguments.size()));
        Map<List<Long>, List<WrittenAvp>> replacements = new HashMap<>();
        for (WrittenAvp avp : given) {
            replacements
                    .computeIfAbsent(maker.identity(avp), key -> new ArrayList<>())
                    .add(avp);
        }
        List<WrittenAvp> all = new ArrayList<>();
        for (WrittenAvp avp : message.avps()) {
            List<WrittenAvp> instead = replacements.get(maker.identity(avp));
            if (instead == null) {
                all.add(avp);
            } else if (given.removeAll(instead)) {
                all.addAll(instead);
            }
        }
        all.addAll(given);
        return maker.make(all);
    }

    private long applicationId(WrittenMessage message, Group avps, Optional<Command> command) {
        String written = message.get(WrittenMessage.APPLICATION);
        if (application.isPresent() || !written.isEmpty()) {
            return application.orElseGet(() -> Application.parse(written).id());
        }
        AvpContainer ids =
                avps.has(Avps.VENDOR_SPECIFIC_APPLICATION_ID) ? avps.get(Avps.VENDOR_SPECIFIC_APPLICATION_ID) : avps;
        long id = ids.find(Avps.AUTH_APPLICATION_ID)
                .or(() -> ids.find(Avps.ACCT_APPLICATION_ID))
                .or(() -> command.map(Command::applicationId))
                .orElse(NASREQ);
        if (id == Application.BASE) {
            throw new IllegalArgumentException(
                    "the dictionary has no application for this command; give its application");
        }
        return id;
    }

    /** A repetition keeps its end-to-end id (RFC 6733 section 3). Any other request gets a new one. */
    private static Request withFlags(Request request, String flags, WrittenMessage message) {
        byte[] octets = request.encode();
        octets[FLAGS_OFFSET] = (byte) IntStream.range(0, 4)
                .filter(i -> flags.indexOf("RPET".charAt(i)) >= 0)
                .map(i -> 0x80 >> i)
                .sum();
        String id = message.get(WrittenMessage.END_TO_END);
        if (flags.contains("T") && !id.matches("(?i)0x\\p{XDigit}{1,8}")) {
            throw new IllegalArgumentException("the flag T needs an end-to-end id, like 0x0000002a");
        }
        return ((Request) Message.decode(octets))
                .withIds(0, flags.contains("T") ? HexFormat.fromHexDigits(id.substring(2)) : 0);
    }
}
