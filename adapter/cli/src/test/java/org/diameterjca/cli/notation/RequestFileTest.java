package org.diameterjca.cli.notation;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Collectors;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.TextFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestFileTest {
    private static final Dictionary STANDARD = Dictionary.standard();

    private static String manual(String language) throws IOException {
        return Files.readString(Path.of("../../docs/reference/cli.md"))
                .split("```" + language + "\n")[1]
                .split("```")[0];
    }

    private static List<Request> read(String text, String... arguments) throws NotationException {
        return new RequestFile(STANDARD, List.of(arguments), OptionalLong.empty()).requests(text, "file");
    }

    /** By RFC 7155, and for the last AVP by 3GPP TS 29.212. */
    private static final String LOGIN = "c00001090000000100000000000000000000010240 00000c00000001"
            + " 000001124000000c000000030000000140000019616c696365406578616d706c652e636f6d000000"
            + " 0000000240000012776f6e6465726c616e640000000000064000000c00000002 000000194000000a01ff0000"
            + " 000000204000000e706f7020233700000000019140000048 000000404000000c00000003"
            + " 000000414000000c0000000100000042400000113139322e302e322e31000000"
            + " 00000043400000113139322e302e322e320000000000040880000010000028af000003ec";

    private static void assertIsTheLogin(List<Request> requests) {
        assertThat(requests)
                .singleElement()
                .extracting(
                        request -> HexFormat.of().formatHex(request.encode()).substring(8))
                .isEqualTo(LOGIN.replace(" ", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"request", "json"})
    void theManualsFilesReadTheSameHoweverTheyAreSaved(String language) throws Exception {
        String clean = manual(language);
        for (byte[] saved : List.of(
                clean.getBytes(UTF_8),
                ("\uFEFF" + clean.replace("\n", "\r\n")).getBytes(UTF_8),
                clean.getBytes(UTF_16),
                ("```" + language + "\n" + clean + "```\n").getBytes(UTF_8),
                clean.replaceAll("(?m)^.+$", "\033[32m$0\033[0m").getBytes(UTF_8),
                clean.getBytes(UTF_16LE),
                clean.replace("\n", "\r").getBytes(UTF_8),
                ("\n\n" + clean.replace("\n", " \t\n\n")).getBytes(UTF_8),
                clean.replace("  ", "\u00a0\u00a0").getBytes(UTF_8),
                clean.replace(" = ", "=").strip().getBytes(UTF_8),
                clean.replace("Tunnel", "TUNNEL")
                        .replace("FRAMED", "framed")
                        .replace("AA", "aa")
                        .replace("0x01ff", "0X01FF")
                        .replace("command", "Command")
                        .getBytes(UTF_8))) {
            assertIsTheLogin(read(TextFile.decode(saved), "User-Password=wonderland"));
        }
    }

    @Test
    void argumentsAloneMakeTheSameRequest() throws Exception {
        List<String> arguments = List.of(
                "265",
                "User-Name=alice@example.com",
                "User-Password=wonderland",
                "Service-Type=2",
                "Class=0x01ff",
                "NAS-Identifier=pop #7",
                "Tunneling.Tunnel-Type=L2TP",
                "tunneling.Tunnel-Medium-Type=IPV4",
                "Tunneling.Tunnel-Client-Endpoint=192.0.2.1",
                "Tunneling.Tunnel-Server-Endpoint=192.0.2.2",
                "AVP 1032 of vendor 10415=0x000003ec");
        assertIsTheLogin(new RequestFile(STANDARD, arguments, OptionalLong.empty()).requests());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        AAR~User-Nmae = bob                       | line 2: 'User-Nmae' is not in the dictionary
        AAR~User-Password hush                    | line 2: expected Name = value
        AAR~User-Password = <hidden>              | line 2: User-Password was printed without its value
        AAR~User-Password = hush #1               | line 2: it is not clear where the value
        AAR~User-Password = "hush                 | line 2: the value doesn't end with its closing quote
        AAR~User-Password = "hush\\x"             | line 2: in double quotes, write a backslash as
        AAR~User-Password = 0xhush                | line 2: User-Password: the value is not a valid OctetString
        AAR~User-Name = “bob”                     | line 2: it is not clear where the value
        AAR~User-Name = Andr\uFFFD                | line 2: the text is neither UTF-8 nor UTF-16
        AAR~Service-Type = LOGIN (2)              | line 2: Service-Type: 'LOGIN (2)' contradicts FRAMED (2)
        AAR~NAS-Port = 4294967296                 | line 2: NAS-Port: an Unsigned32
        AAR~Tunneling = {~Tunnel-Type = 1         | line 2: no } closes this group
        AAR~}                                     | line 2: this } closes no group
        AAR~User-Name = {~}                       | line 2: User-Name is not a Grouped AVP
        AAR aplication=1                          | line 1: 'aplication' is not one of
        AA-Request (271)                          | line 1: 'AA-Request' has the code 265, not 271
        XYZ                                       | line 1: 'XYZ' is not a known command
        User-Name = bob                           | line 1: no command is named
        ~                                         | file: it is empty
        DWR                                       | there is no request
        {"command": "AAR",~"avps": {"User-Password": hush}} | line 2: this is not JSON at column
        {"command": "AAR", "avps": {"Class": null}}         | line 1: expected text or a number
        {"command": "AAR", "User-Name": "bob"}              | line 1: 'User-Name' is not one of
        {"command": "AAR", "avps": [{"name": "Class"}]}     | line 1: an AVP has either a value or avps
        """)
    void aMistakeIsNamedWithItsLineAndNoSecret(String text, String message) {
        assertThatExceptionOfType(NotationException.class)
                .isThrownBy(() -> read(text.replace('~', '\n')))
                .withMessageContaining(message)
                .withMessageNotContaining("hush");
    }

    @Test
    void nestingIsBounded() {
        assertThatThrownBy(() -> read("AAR\n" + "Tunneling = {\n".repeat(100_000)))
                .hasMessageContaining("deeper than 64");
        assertThatThrownBy(() -> read("{\"avps\":" + "{\"Tunneling\":".repeat(100_000)))
                .hasMessageContaining("deeper than");
    }

    @Test
    void secretsPrintOnlyWhenAskedFor() throws Exception {
        Request request = read("AAR\nUser-Password = hush\nAVP 1413 of vendor 10415 = hush\nAVP 402 = hush")
                .get(0);
        MessageWriter masking = new MessageWriter(STANDARD, false);
        assertThat(masking.text(request) + Json.write(masking.json(request))).doesNotContain("hush");
        assertThat(new MessageWriter(STANDARD, true).text(request).split("hush", -1))
                .hasSize(4);
    }

    @Test
    void whatIsPrintedReadsBackAsTheSameOctets() throws Exception {
        Random random = new Random(2);
        MessageWriter writer = new MessageWriter(STANDARD, true);
        for (int i = 0; i < 1000; i++) {
            Request request = Request.builder(4, 272).build().withAvps(randomAvps(random, 0));
            request = i % 2 == 0 ? request : request.asRetransmitted().withIds(0, random.nextInt());
            for (String printed : List.of(writer.text(request), Json.write(writer.json(request)))) {
                assertThat(read(TextFile.decode(printed.getBytes(UTF_8))))
                        .as(printed)
                        .containsExactly(request);
            }
        }
    }

    private static List<Avp> randomAvps(Random random, int depth) {
        List<String> pieces = List.of(
                "0x",
                "a",
                "1",
                " ",
                "#",
                "\"",
                "'",
                "\\",
                "\n",
                "{",
                "}",
                ",",
                "é",
                "\u00a0",
                "\uFEFF",
                "\uFFFD",
                "\uDB40\uDC01",
                "<hidden>",
                "=",
                "(1)",
                "\u0085");
        // Text, octets, an identity, numbers, enumerations, a time, addresses, a secret, a group and an unknown one.
        int[] codes = {1, 25, 264, 5, 287, 6, 268, 55, 257, 8, 97, 2, 401, 9999};
        List<Avp> avps = new ArrayList<>();
        for (int i = random.nextInt(5); i > 0; i--) {
            int code = codes[random.nextInt(codes.length)];
            byte[] data = new byte[random.nextInt(3) * 4];
            random.nextBytes(data);
            if (code == 401 && depth < 3 && random.nextBoolean()) {
                data = STANDARD.avp("Tunneling", AvpType.GROUPED)
                        .of(Group.of(randomAvps(random, depth + 1)))
                        .data();
            } else if (random.nextBoolean()) {
                data = random.ints(random.nextInt(4), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .collect(Collectors.joining())
                        .getBytes(UTF_8);
            }
            avps.add(Avp.of(code, 0, random.nextBoolean(), data));
        }
        return avps;
    }

    @ParameterizedTest
    @ValueSource(strings = {"request", "json"})
    void anyDamageGivesRequestsOrANotationException(String language) throws Exception {
        Random random = new Random(3);
        Request login = read(manual("json")).get(0);
        MessageWriter writer = new MessageWriter(STANDARD, true);
        List<String> samples = List.of(
                manual(language), language.equals("json") ? Json.write(writer.json(login)) : writer.text(login));
        int refused = 0;
        for (int i = 0; i < 4000; i++) {
            try {
                assertThat(read(Damage.to(samples.get(i % 2), random), "User-Password=x"))
                        .isNotEmpty();
            } catch (NotationException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(400, 3900);
    }
}
