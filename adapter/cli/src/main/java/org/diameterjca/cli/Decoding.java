package org.diameterjca.cli;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.cli.capture.Capture;
import org.diameterjca.cli.capture.Findings;
import org.diameterjca.cli.capture.Place;
import org.diameterjca.cli.notation.HexText;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.cli.notation.MessageWriter;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.cli.notation.Quoting;
import org.diameterjca.core.support.TextFile;

/** One run of {@code decode}: tells each input's form by its first octets, and prints what it holds. */
final class Decoding implements Findings {
    /** Standard output is closed. */
    static final class OutputClosed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private static final int HEADER = 20;

    private final MessageWriter writer;
    private final Output output;
    private final Set<Integer> ports;
    private long messages;
    private long problems;

    Decoding(MessageWriter writer, Output output, Set<Integer> ports) {
        this.writer = writer;
        this.output = output;
        this.ports = ports;
    }

    long messages() {
        return messages;
    }

    long problems() {
        return problems;
    }

    void read(Input input) throws IOException, NotationException {
        try (BufferedInputStream file = input.open()) {
            byte[] start = peek(file);
            boolean gzip = start.length > 1 && start[0] == 0x1f && start[1] == (byte) 0x8b;
            read(input, gzip ? new BufferedInputStream(new GZIPInputStream(file)) : file);
        } catch (EOFException | ZipException e) {
            throw new IOException(input.name() + " is a damaged gzip file", e);
        }
    }

    private void read(Input input, BufferedInputStream in) throws IOException, NotationException {
        byte[] start = peek(in);
        if (Capture.begins(start)) {
            try {
                new Capture(this, ports).read(in);
            } catch (IOException e) {
                problem(input.name(), Map.of(), String.valueOf(e.getMessage()));
            }
        } else if (start.length > 0 && start[0] == 1) {
            split(input.name(), Map.of(), input.rest(in));
        } else {
            String text = TextFile.decode(input.rest(in));
            if (text.indexOf(0) >= 0) {
                throw new IOException(input.name() + " is neither text, nor pcap or pcapng, nor Diameter messages");
            }
            readHex(text, input.name());
        }
    }

    private static byte[] peek(BufferedInputStream in) throws IOException {
        in.mark(4);
        byte[] start = in.readNBytes(4);
        in.reset();
        return start;
    }

    void readHex(String text, String source) throws NotationException {
        Capture frames = new Capture(this, ports);
        long number = 0;
        for (HexText.Block block : HexText.parse(text, source)) {
            if (block.octets()[0] == 1 || !frames.addPasted(++number, block.octets())) {
                split(source + " line " + block.line(), Map.of("line", block.line()), block.octets());
            }
        }
        frames.end();
    }

    /** Where the framing is wrong, all that is left is taken for one message, whose fault then says how. */
    private void split(String place, Map<String, Object> where, byte[] octets) {
        for (int at = 0; at < octets.length; ) {
            int left = octets.length - at;
            int length = left < HEADER || octets[at] != 1
                    ? 0
                    : ByteBuffer.wrap(octets).getInt(at) & 0xffffff;
            length = length < HEADER || length > left ? left : length;
            print("", place, where, Arrays.copyOfRange(octets, at, at + length));
            at += length;
        }
    }

    @Override
    public void message(Place place, byte[] octets) {
        print("# " + place + "\n", place.toString(), json(place), octets);
    }

    @Override
    public void problem(Place place, String text) {
        problem(place.toString(), json(place), text);
    }

    private static Map<String, Object> json(Place place) {
        Map<String, Object> json = Json.object("frame", place.frame(), "time", place.time());
        if (!place.source().isEmpty()) {
            json.putAll(Json.object(
                    "transport", place.transport(), "source", place.source(), "destination", place.destination()));
        }
        return json;
    }

    private void print(String heading, String place, Map<String, Object> where, byte[] octets) {
        try {
            print(heading, where, Message.decode(octets));
        } catch (InvalidMessageException e) {
            problem(place, where, String.valueOf(e.getMessage()));
            if (octets[0] == 1) {
                e.faultyMessage().ifPresent(readable -> print("# The message up to the error:\n", where, readable));
            }
        }
    }

    private void print(String heading, Map<String, Object> where, Message message) {
        messages++;
        print(() -> heading + writer.text(message) + "\n", where, () -> writer.json(message));
    }

    /** As a comment, so that the output stays a request file. */
    private void problem(String place, Map<String, Object> where, String text) {
        problems++;
        print(() -> Quoting.printable("# Problem in " + place + ": " + text), where, () -> Map.of("problem", text));
    }

    private void print(Supplier<String> text, Map<String, Object> where, Supplier<Map<String, Object>> what) {
        boolean read = output.result(text, () -> {
            Map<String, Object> json = new LinkedHashMap<>(where);
            json.putAll(what.get());
            return json;
        });
        if (!read) {
            throw new OutputClosed();
        }
    }
}
