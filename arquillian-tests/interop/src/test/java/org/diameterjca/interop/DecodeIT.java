package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.cli.notation.RequestFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** diameter-cli decode on what Wireshark's tools, xxd, hexdump and od write, and on real traffic. */
class DecodeIT {
    private static final String WIRESHARK = "/usr/share/wireshark/diameter";
    private static final Pattern FRAME_AND_ID = Pattern.compile("\"frame\":(\\d+).*?\"hopByHop\":\"(\\w+)\"");

    /** With runs of one octet, which dumps abbreviate, and text that looks like hex. */
    private final List<byte[]> messages = IntStream.range(1, 5)
            .mapToObj(i -> Request.builder(1, 265)
                    .add(Avps.CLASS, new byte[40 * i])
                    .add(Avps.USER_NAME, "ab cd |ef 01 abcdef".repeat(i) + "abcd".substring(i))
                    .build()
                    .withIds(i, i)
                    .encode())
            .toList();

    private final String stream =
            messages.stream().map(HexFormat.of()::formatHex).collect(Collectors.joining());

    @TempDir
    Path folder;

    @BeforeEach
    void requireTools() {
        Dissection.requireTshark();
        Prerequisites.requirePackage(Files.isDirectory(Path.of(WIRESHARK)), "libwireshark-data");
    }

    private String shell(String command) throws IOException, InterruptedException {
        return Programs.run("sh", "-c", "cd \"$0\" && " + command, folder.toString());
    }

    private Path text2pcap(String options, List<String> packets) throws IOException, InterruptedException {
        Files.write(
                folder.resolve("packets"),
                packets.stream()
                        .map(hex -> "000000" + hex.replace(" ", "").replaceAll("..", " $0"))
                        .toList());
        shell("text2pcap -q " + options + " packets capture");
        return folder.resolve("capture");
    }

    private List<String> pieces(int digits) {
        return List.of(stream.split("(?<=\\G.{" + digits + "})"));
    }

    private void assertHasTheMessages(Path file) {
        String decoded = Cli.run("decode", file).exitedWith(0);
        assertThat(decoded.replaceAll("(?m)^#.*\n", ""))
                .isEqualTo(Cli.run("decode", stream).exitedWith(0));
    }

    private void assertReadsAsInTshark(Path capture) throws IOException, InterruptedException {
        assertHasTheMessages(capture);
        List<String> theirs = shell("tshark -n -r " + capture
                        + " -o tcp.reassemble_out_of_order:TRUE -o sctp.reassembly:TRUE -Y diameter -T fields"
                        + " -e frame.number -e diameter.hopbyhopid")
                .lines()
                .map(line -> line.split("\t"))
                .flatMap(row -> Stream.of(row[1].split(",")).map(id -> row[0] + " " + id))
                .toList();
        assertThat(FRAME_AND_ID
                        .matcher(Cli.run("decode", "--json", capture).exitedWith(0))
                        .results()
                        .map(found -> found.group(1) + " " + found.group(2)))
                .containsExactlyElementsOf(theirs);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"-F pcap", "-F nsecpcap -6 2001:db8::1,2001:db8::2", "-F pcapng -l 101", "-l 229 -6 ::1,::2"})
    void tcpSegments(String options) throws Exception {
        assertReadsAsInTshark(text2pcap(options + " -T 40000,3868", pieces(2 * 190)));
    }

    @Test
    void tcpSegmentsOutOfOrderAndRepeated() throws Exception {
        text2pcap("-T 40000,3868", pieces(2 * 190));
        shell("for n in 1 2 3 4 5; do editcap -r capture $n $n; done; mergecap -a -w mixed 1 3 1 2 3 5 4 5 && gzip"
                + " mixed");
        assertReadsAsInTshark(folder.resolve("mixed.gz"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-S 40000,3868,46", "-F pcap -6 ::1,::2 -S 3868,40000,0", "-P diameter"})
    void wholeMessagesOverSctpOrAsExportedPdus(String options) throws Exception {
        assertReadsAsInTshark(text2pcap(
                options, messages.stream().map(HexFormat.of()::formatHex).toList()));
    }

    @Test
    void sctpChunksBundledFragmentedAndRepeated() throws Exception {
        List<String> chunks = new ArrayList<>();
        for (int i = 0; i < messages.size(); i++) {
            String[] parts = HexFormat.of().formatHex(messages.get(i)).split("(?<=\\G.{200})");
            for (int part = 0; part < parts.length; part++) {
                int flags = (part == 0 ? 2 : 0) + (part == parts.length - 1 ? 1 : 0);
                chunks.add("00%02x%04x %08x 0001%04x 0000002e %s"
                        .formatted(flags, 16 + parts[part].length() / 2, chunks.size(), i, parts[part]));
            }
        }
        String sack = "03000010 00000001 00010000 00000000";
        List<String> packets = List.of(
                sack + chunks.get(0) + chunks.get(2),
                chunks.get(2) + chunks.get(1),
                String.join("", chunks.subList(3, chunks.size())));
        assertReadsAsInTshark(text2pcap("-s 40000,3868,77", packets));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 020000000001 020000000002 88a80001 81000002 86dd",
        "1, 020000000001 020000000002 8847 00001040 00002140",
        "113, 0000 0304 0006 0000000000000000 86dd",
        "276, 86dd 0000 00000001 0304 00 06 0000000000000000",
        "0, 1e000000"
    })
    void linkTypesWithIpv6Fragments(int linkType, String link) throws Exception {
        String tcp = "9c400f1c 00000001 00000001 5018ffff 00000000".replace(" ", "") + stream;
        String ipv6 = link + "60000000 %04x 0040 %032x %032x 2c00010400000000 0600%04x 00000007 %s";
        List<String> fragments = List.of(
                ipv6.formatted(16 + tcp.length() / 2 - 64, 1, 2, 64, tcp.substring(128)),
                ipv6.formatted(16 + 64, 1, 2, 1, tcp.substring(0, 128)));
        assertReadsAsInTshark(text2pcap("-l " + linkType, fragments));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cat",
                "xxd",
                "xxd -p",
                "xxd -i",
                "xxd -u -g1",
                "xxd -a -c 8",
                "xxd -g4 -c32",
                "hexdump",
                "hexdump -C",
                "hexdump -x",
                "od -t x1",
                "od -x",
                "od -A x -t x1z",
                "od -A n -v -t x1"
            })
    void dumpsOfAFile(String program) throws Exception {
        Prerequisites.requireProgram("xxd", "xxd");
        Prerequisites.requireProgram("hexdump", "bsdextrautils");
        Files.write(folder.resolve("octets"), HexFormat.of().parseHex(stream));
        shell(program + " octets > dump");
        assertHasTheMessages(folder.resolve("dump"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-x", "-P -x", "-q -z follow,tcp,hex,0"})
    void dumpsOfTshark(String options) throws Exception {
        text2pcap("-T 40000,3868", pieces(2 * 190));
        shell("tshark -n -r capture " + options + " > dump");
        assertHasTheMessages(folder.resolve("dump"));
    }

    /** The last column of each table is tshark's reading: codes, vendors, and groups in brackets. */
    @Test
    void realTrafficReadsAsInTsharkAndItsRequestsReadBack() throws Exception {
        String captures = System.getenv("DIAMETER_CAPTURES");
        assumeTrue(captures != null, "DIAMETER_CAPTURES names no folder of captures");
        Dictionary dictionary = Dictionary.standard().withFile(Path.of(WIRESHARK));
        List<String> hex = shell("cat '" + captures + "'/*.hex").lines().toList();
        List<String> readings =
                shell("tail -qn +2 '" + captures + "'/*.tsv | cut -f6").lines().toList();
        List<Message> all = hex.stream()
                .map(line -> Message.decode(HexFormat.of().parseHex(line)))
                .toList();
        assertThat(all).isNotEmpty().allSatisfy(Validator.of(dictionary).ignoringFlagRules()::validate);

        Path capture = text2pcap("-T 40000,3868", List.of(String.join("", hex).split("(?<=\\G.{2920})")));
        List<Object> decode = List.of("decode", "--show-secrets", "--dictionary", WIRESHARK, capture);
        String json = Cli.run(decode, "--json").exitedWith(0);
        assertThat(json.lines().map(DecodeIT::outline)).containsExactlyElementsOf(readings);

        List<Request> requests = all.stream()
                .filter(message -> message instanceof Request && message.applicationId() != 0)
                .map(request -> ((Request) request).withIds(0, 0))
                .toList();
        for (String printed : List.of(json, Cli.run(decode).exitedWith(0))) {
            assertThat(new RequestFile(dictionary, List.of(), OptionalLong.empty()).requests(printed, "decoded"))
                    .isEqualTo(requests);
        }
    }

    private static String outline(String json) {
        String marks = Pattern.compile(
                        "\"code\":(\\d+),\"vendor\":(\\d+)|(\"avps\":\\[)|(])|\"(?:[^\"\\\\]++|\\\\.)*+\"")
                .matcher(json)
                .results()
                .map(found -> found.group(1) != null
                        ? " " + found.group(1) + ":" + found.group(2)
                        : found.group(3) != null ? "(" : found.group(4) != null ? ")" : "")
                .collect(Collectors.joining());
        return marks.substring(2, marks.length() - 1).replaceAll(":0\\b", "").replace("( ", "(");
    }
}
