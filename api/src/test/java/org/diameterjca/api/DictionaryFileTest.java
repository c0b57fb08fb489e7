package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.nasreq.AaRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class DictionaryFileTest {
    private static final String ACME = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!-- Acmé's -->
        <application id="4"><command name="Credit-Control" code="272"/></application>
        <avp name="Plan" code="1" vendor-id="Acme" mandatory="must">
          <type type-name="Level"/>
          <enum name="GOLD" code="1"/>
          <enum name="Doré" code="4294967295"/>
        </avp>
        <avp name="Offer" code="2" vendor-id="Acme"><grouped><gavp name="Plan"/></grouped></avp>
        <avp name="Portal-Password" code="3" vendor-id="Acme"><type type-name="UTF8String"/></avp>
        <typedefn type-name="Level" type-parent="Unsigned32"/>
        <vendor vendor-id="Acme" code="32473"/>
        """;

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text);
    }

    private Dictionary load(String text) throws IOException {
        return Dictionary.standard().withFile(write("acme.xml", text));
    }

    private Dictionary including(String name) throws IOException {
        write(
                "set/dictionary.xml",
                "<!DOCTYPE dictionary SYSTEM 'absent.dtd' [<!ENTITY e SYSTEM '" + name
                        + "'>]>\n<dictionary>&e;</dictionary>");
        return Dictionary.standard().withFile(folder.resolve("set"));
    }

    private static void assertIsAcme(Dictionary acme) {
        AvpDefinition<Long> plan = acme.avp("plan", AvpType.UNSIGNED32);
        assertThat(plan.parse("gold")).isEqualTo(Avp.of(1, 32473, true, Hex.bytes("00000001")));
        Request request = Request.builder(4, acme.command("CCR").orElseThrow().code())
                .add(acme.avp("Offer", AvpType.GROUPED), Group.of(plan.of(0xffffffffL), plan.of(7L)))
                .add(acme.avp("Portal-Password", AvpType.UTF8_STRING), "hush")
                .build();
        assertThat(acme.format(request))
                .startsWith("Credit-Control-Request (272)")
                .endsWith("""
                      Offer = {
                        Plan = Doré (4294967295)
                        Plan = 7
                      }
                      Portal-Password = <hidden>\
                    """);
    }

    static Stream<byte[]> asPeopleSaveIt() {
        return Stream.of(
                ACME.getBytes(UTF_8),
                ("\uFEFF" + ACME).getBytes(UTF_8),
                ("\uFEFF" + ACME.replace("\n", "\r\n")).getBytes(UTF_16LE),
                ACME.getBytes(UTF_16),
                ACME.getBytes(UTF_16LE),
                ACME.getBytes(UTF_16BE),
                ACME.replace("UTF-8", "ISO-8859-1").getBytes(ISO_8859_1),
                ACME.replace("UTF-8", "UTF-16").getBytes(UTF_8),
                ("\n \n" + ACME.replace("\n", " \r")).getBytes(UTF_8),
                ACME.replace("  ", "\u00a0\u00a0").getBytes(UTF_8),
                ACME.replace("avp", "AVP")
                        .replace("code=", "Code=")
                        .replace("must", "MUST")
                        .replace("Unsigned", "unsigned")
                        .getBytes(UTF_8),
                ACME.replace("\"Plan\"", "\" Plan \"")
                        .replace("\"1\"", "\"1 \"")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("asPeopleSaveIt")
    void readsAloneAndIncluded(byte[] octets) throws IOException {
        Path file = Files.write(write("set/more vendors/acme.xml", ""), octets);
        assertIsAcme(Dictionary.standard().withFile(file));
        assertIsAcme(including("more vendors\\acme.xml"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        code="1" v         | code="x" v          | 4: code 'x' is not a number from 0 to 4294967295
        code="1" v         | v                   | 4: <avp> needs the attribute code
        1" vendor-id       | 1" vendorid         | 4: <avp> has no attribute vendorid
        "Acme" m           | "Acne" m            | 4: no <vendor> has the vendor-id 'Acne'
        "must"             | "yes"               | 4: mandatory must be one of must, may
        "Unsigned32"       | "Level"             | 5: the type 'Level' is not derived from
        <enum name="G      | <enmu name="G       | 6: Wireshark's format has no <enmu> here
        Doré               | Dor\uFFFD           | 7: the text is neither UTF-8 nor
        </avp>             | </apv>              | 8:
        "Offer"            | "A=B"               | 9: 'A=B' is not a name
        <type type-name="U | <enum code="1" name="U | 10: <avp> needs a <type> or <grouped>
        """)
    void aMistakeIsNamedWithItsFileAndLine(String right, String wrong, String message) throws IOException {
        String text = ACME.replace(right, wrong);
        assertThatIOException().isThrownBy(() -> load(text)).withMessageContaining("acme.xml line " + message);
        write("set/part.xml", text);
        assertThatIOException()
                .isThrownBy(() -> including("part.xml"))
                .withMessageContaining("part.xml line " + message);
    }

    @Test
    void aFileThatDefinesNothingIsRefused() {
        assertThatIOException().isThrownBy(() -> load("Plan = 1")).withMessageContaining("defines no AVP");
        assertThatIOException()
                .isThrownBy(() -> load("<!DOCTYPE dictionary SYSTEM 'd.dtd'><dictionary>&acme;</dictionary>"))
                .withMessageContaining("&acme; is not declared");
    }

    @Test
    void entitiesStayInsideTheFolder() throws IOException {
        Path outside = write("outside.xml", ACME);
        Files.createSymbolicLink(write("set/other", "").resolveSibling("link.xml"), outside);
        for (String name : List.of(
                "../outside.xml",
                "..\\outside.xml",
                outside.toString(),
                outside.toUri().toString(),
                "link.xml")) {
            assertThatIOException()
                    .isThrownBy(() -> including(name))
                    .withMessageContaining("is not a file in the dictionary's folder");
        }
        assertThatIOException()
                .isThrownBy(() -> load("<!DOCTYPE d [<!ENTITY % p SYSTEM '../p.dtd'> %p;]><dictionary/>"))
                .withMessageContaining("is not a file in the dictionary's folder");
        assertThatIOException()
                .isThrownBy(() -> including("absent.xml"))
                .withMessageContaining("absent.xml: there is no such file");
    }

    @Test
    void expansionAndNestingAreBounded() throws IOException {
        String doubling = IntStream.range(0, 40)
                .mapToObj(i -> "<!ENTITY e%d '&e%d;&e%2$d;'>".formatted(i + 1, i))
                .collect(Collectors.joining());
        assertThatIOException()
                .isThrownBy(() -> load("<!DOCTYPE d [<!ENTITY e0 'x'>" + doubling + "]><dictionary>&e40;</dictionary>"))
                .withMessageContaining("10000");
        write("large.xml", " ".repeat(1 << 20));
        assertThatIOException()
                .isThrownBy(() -> load("<!DOCTYPE d [<!ENTITY e SYSTEM 'large.xml'>]><dictionary>" + "&e;".repeat(40)
                        + "</dictionary>"))
                .withMessageContaining("at most 32 MiB");
        assertThatIOException()
                .isThrownBy(() -> load("<base>".repeat(100) + "</base>".repeat(100)))
                .withMessageContaining("depth");
    }

    @Test
    void aLaterFileCorrectsAnEarlierButNotTheStandard() throws IOException {
        Dictionary both = load(ACME).withFile(write("later.xml", """
            <avp name="Plan" code="1" vendor-id="Acme"><type type-name="Unsigned64"/></avp>
            <avp name="Login" code="1"><type type-name="Unsigned32"/></avp>
            <avp name="Class" code="9" vendor-id="Acme"><type type-name="Time"/></avp>
            <avp name="Third" code="1" vendor-id="9"><type type-name="Float32"/></avp>
            """));
        assertThat(Stream.of(0, 32473, 9)
                        .map(vendor -> both.avp(1, vendor).orElseThrow())
                        .map(avp -> avp.name() + " " + avp.type()))
                .containsExactly("User-Name UTF8String", "Plan Unsigned64", "Third Float32");
        assertThat(both.avp("Login")).contains(Avps.USER_NAME);
        assertThat(both.avp("Class")).contains(Avps.CLASS);
        assertThat(both.avp("Acme-Class").orElseThrow().code()).isEqualTo(9);
        assertThat(Dictionary.standard().avp("Plan")).isEmpty();
    }

    @Test
    void aWrongNameOrTypeIsNamed() throws IOException {
        Dictionary acme = load(ACME);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> acme.avp("Plan", AvpType.UNSIGNED64))
                .withMessage("Plan (1, vendor 32473) has the format Unsigned32, not Unsigned64");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> acme.avp("Plam", AvpType.UNSIGNED32))
                .withMessage("'Plam' is not in the dictionary");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> acme.avp("Plan").orElseThrow().parse("tin"))
                .withMessageContaining("GOLD");
    }

    @Test
    void validationKnowsTheAvpsAndRefusesOnlyWrongLengths() throws IOException {
        Validator validator = Validator.of(load(ACME));
        Avp shortPlan = Avp.of(1, 32473, true, new byte[2]);
        List<Avp> origin = List.of(Avps.ORIGIN_HOST.of("a.example"), Avps.ORIGIN_REALM.of("example"));
        Request credit = Request.builder(4, 272).build().withDefaults(origin);
        Request login = AaRequest.builder()
                .destinationRealm("example")
                .build()
                .withDefaults(origin)
                .withDefaults(List.of(Avps.SESSION_ID.of("s")));
        for (Request request : List.of(credit, login)) {
            Request odd =
                    request.plus(Avp.of(1, 32473, false, new byte[4])).plus(Avp.of(3, 32473, true, new byte[] {-1}));
            assertThatCode(() -> validator.validate(odd)).doesNotThrowAnyException();
            assertThatThrownBy(() -> validator.validate(request.plus(
                            Avp.of(2, 32473, true, Group.of(shortPlan).encode()))))
                    .hasMessageContaining("Plan (1, vendor 32473) has 2 octets of data but needs 4");
        }
        assertThatCode(() -> validator.validate(credit.plus(Avp.of(99, 32473, true, new byte[0]))))
                .doesNotThrowAnyException();
    }

    @Test
    void anyDamageGivesADictionaryOrAnIoException() throws IOException {
        Random random = new Random(1);
        byte[] clean = ("<!DOCTYPE d [<!ENTITY a 'b'>]><dictionary>" + ACME.substring(ACME.indexOf('\n'))
                        + "</dictionary>")
                .getBytes(UTF_8);
        int refused = 0;
        for (int i = 0; i < 1000; i++) {
            byte[] damaged = i % 2 == 0 ? clean.clone() : ACME.getBytes(UTF_8);
            damaged[random.nextInt(damaged.length)] =
                    i % 3 == 0 ? (byte) random.nextInt() : clean[random.nextInt(clean.length)];
            try {
                Dictionary.standard().withFile(Files.write(folder.resolve("damaged.xml"), damaged));
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("damaged.xml");
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 999);
    }
}
