package org.diameterjca.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.Hex.bytes;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Real traffic: each NAME.hex has a message a line, and NAME.tsv has tshark's reading of it. */
class CapturesTest {
    @Test
    void everyMessageReadsAsInTsharkAndEncodesToTheSameOctets() throws IOException {
        String folder = System.getenv("DIAMETER_CAPTURES");
        if (folder == null) {
            String line = "DIAMETER_CAPTURES names no folder of captures";
            System.out.println("Skipped: " + line);
            abort(line);
        }
        try (Stream<Path> files = Files.list(Path.of(folder))) {
            List<Path> captures =
                    files.filter(file -> file.toString().endsWith(".hex")).toList();
            assertThat(captures).isNotEmpty();
            for (Path capture : captures) {
                List<String> messages = Files.readAllLines(capture);
                List<String> rows =
                        Files.readAllLines(Path.of(capture.toString().replaceFirst("hex$", "tsv")));
                assertThat(messages).isNotEmpty().hasSize(rows.size() - 1);
                for (int line = 1; line < rows.size(); line++) {
                    check(
                            capture.getFileName() + " line " + line,
                            bytes(messages.get(line - 1)),
                            rows.get(line).split("\t", -1));
                }
            }
        }
    }

    private static void check(String place, byte[] octets, String[] row) {
        Message message = Message.decode(octets);
        String topLevel = message.avps().stream().map(CapturesTest::name).collect(Collectors.joining(" "));
        assertThat(List.of(
                        "" + message.commandCode(),
                        "0x%02x".formatted(message.flags()),
                        "" + message.applicationId(),
                        topLevel))
                .as(place)
                .containsExactly(row[1], row[2], row[3], row[4]);
        assertThat(message.encode()).as(place).isEqualTo(octets);

        Deque<String> words = Pattern.compile("[()]|[0-9:]+")
                .matcher(row[5])
                .results()
                .map(word -> word.group())
                .collect(Collectors.toCollection(ArrayDeque::new));
        List<Avp> rebuilt = rebuild(place, message, words);
        assertThat(words).as(place).isEmpty();
        assertThat(Message.encode(
                        message.flags(),
                        message.commandCode(),
                        message.applicationId(),
                        message.hopByHopId(),
                        message.endToEndId(),
                        rebuilt))
                .as(place)
                .isEqualTo(octets);
        assertThat(message.toString()).as(place).doesNotContain("not a valid");
    }

    /** Makes each AVP anew from its parts, entering the groups that tshark's brackets show. */
    private static List<Avp> rebuild(String place, AvpContainer container, Deque<String> words) {
        List<Avp> rebuilt = new ArrayList<>();
        for (Avp avp : container.avps()) {
            assertThat(name(avp)).as(place).isEqualTo(words.poll());
            AvpDefinition<Group> group =
                    AvpDefinition.of("Group", avp.code(), AvpType.GROUPED).vendor(avp.vendorId());
            byte[] data = avp.data();
            if ("(".equals(words.peek())) {
                words.remove();
                data = group.of(Group.of(rebuild(place, group.read(avp), words)))
                        .data();
                assertThat(words.poll()).as(place).isEqualTo(")");
            }
            rebuilt.add(Avp.of(avp.code(), avp.vendorId(), avp.isMandatory(), data));
        }
        return rebuilt;
    }

    private static String name(Avp avp) {
        return avp.code() + (avp.vendorId() == 0 ? "" : ":" + avp.vendorId());
    }
}
