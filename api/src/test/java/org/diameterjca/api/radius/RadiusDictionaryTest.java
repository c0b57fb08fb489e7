package org.diameterjca.api.radius;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RadiusDictionaryTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String ACME = """
        # Caf\u00e9
        VALUE Acme-Level Gold 3
        VENDOR Acme 32000
        BEGIN-VENDOR Acme
        ATTRIBUTE Acme-Level 1 byte
        ATTRIBUTE Acme-Service 2 string has_tag
        ATTRIBUTE Acme-Quota 3 integer has_tag
        ATTRIBUTE Acme-Pin 0x04 string encrypt=2
        ATTRIBUTE Acme-Until 5 date
        ATTRIBUTE Acme-Flow 6 tlv
        BEGIN-TLV Acme-Flow
        ATTRIBUTE Acme-Flow-Id 1 short
        END-TLV Acme-Flow
        ATTRIBUTE Acme-Flow-Name 6.2 string
        END-VENDOR Acme
        ATTRIBUTE Acme-Old-Style 7 ether Acme
        BEGIN-VENDOR Acme format=Extended-Vendor-Specific-5
        ATTRIBUTE Acme-Long 1 string
        END-VENDOR Acme
        """;

    @TempDir
    Path folder;

    private Dictionary load(byte[] file) throws IOException {
        return Dictionary.standard().withFile(Files.write(folder.resolve("dictionary"), file));
    }

    static Stream<byte[]> savedForms() {
        return Stream.of(
                ACME.getBytes(UTF_8),
                ACME.getBytes(ISO_8859_1),
                ACME.getBytes(UTF_16),
                ("\uFEFF" + ACME.replace("\n", "\r\n")).getBytes(UTF_8),
                ("\uFEFF" + ACME).getBytes(UTF_16LE),
                ("\n\n" + ACME.replace("\n", " \n\n").replace(" ", "\t")).getBytes(UTF_8),
                ACME.toLowerCase(Locale.ROOT).strip().getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void aFileIsReadHoweverItWasSaved(byte[] file) throws IOException {
        assertThat(load(file).avp("Acme-Level").orElseThrow().parse("gold"))
                .isEqualTo(Avp.of(1, 32_000, false, new byte[] {3}));
    }

    @ParameterizedTest
    @CsvSource({
        "Cisco-AVPair, a=b, 9, 1, 613d62, '\"a=b\"'",
        "Delegated-IPv6-Prefix, 2001:db8::/32, 0, 123, 002020010db8, 2001:db8::/32",
        "Framed-Filter-Id, x, 0, 11, 78, ",
        "PMIP6-Home-Interface-ID, 0:0:a:1, 0, 153, 00000000000a0001, 0:0:a:1",
        "PMIP6-Home-IPv4-HoA, 192.0.2.0/24, 0, 155, 0018c0000200, 192.0.2.0/24",
        "Frag-Status, More-Data-Pending, 0, 241, 0100000002, More-Data-Pending (2)",
        "IP-Port-Limit, 100, 0, 241, 05020600000064, 100",
        "Acme-Level, Gold, 32000, 1, 03, Gold (3)",
        "Acme-Service:2, web, 32000, 2, 02776562, '\"web\"'",
        "Acme-Quota:1, 258, 32000, 3, 01000102, 258",
        "Acme-Pin, 12, 32000, 4, 3132, <hidden>",
        "Acme-Until, 1970-01-02T00:00:00Z, 32000, 5, 00015180, 1970-01-02T00:00:00Z",
        "Acme-Flow-Id, 7, 32000, 6, 01040007, 7",
        "Acme-Old-Style, 02:00:00:00:00:0a, 32000, 7, 02000000000a, 02:00:00:00:00:0a",
        "Acme-Long, x, 0, 245, 1a0000007d000178, '\"x\"'"
    })
    void anAttributeIsMadeAndPrintedByName(
            String name, String text, long vendor, long code, String data, @Nullable String shown) throws IOException {
        Dictionary dictionary = load(ACME.getBytes(UTF_8));
        Avp avp = dictionary.avp(name).orElseThrow().parse(text);
        assertThat(List.of(avp.vendorId(), avp.code(), HEX.formatHex(avp.data())))
                .containsExactly(vendor, code, data);
        assertThat(dictionary.format(Request.builder(1, 265).add(avp).build()))
                .contains(shown == null ? "Filter-Id" : name + " = " + shown);
    }

    @Test
    void extendedAttributesThatShareACodeAreToldApart() {
        AvpDefinition<Long> status = Dictionary.standard().avp("Frag-Status", AvpType.UNSIGNED32);
        AvpDefinition<Long> length = Dictionary.standard().avp("Response-Length", AvpType.UNSIGNED32);
        AvpDefinition<Long> limit = Dictionary.standard().avp("IP-Port-Limit", AvpType.UNSIGNED32);
        Request request = Request.builder(1, 265)
                .add(status, 1L)
                .add(length, 4096L)
                .set(status, 2L)
                .build();
        assertThat(request.getAll(status)).containsExactly(2L);
        assertThat(request.get(length)).isEqualTo(4096);
        assertThat(request.has(limit)).isFalse();
    }

    @Test
    void severalTlvsInOneAttributeAreFoundAndPrinted() throws IOException {
        Dictionary dictionary = load(ACME.getBytes(UTF_8));
        Request request = Request.builder(1, 265)
                .add(Avp.of(6, 32_000, false, HEX.parseHex("01040007" + "020378" + "01040008")))
                .build();
        assertThat(request.getAll(dictionary.avp("Acme-Flow-Id", AvpType.UNSIGNED32)))
                .containsExactly(7L, 8L);
        assertThat(dictionary.format(request)).contains("Acme-Flow-Id = 8, Acme-Flow-Name = \"x\"");
    }

    @Test
    void textThatIsNotUtf8IsReadAndWrittenBack() {
        AvpDefinition<String> pair = Dictionary.standard().avp("Cisco-AVPair", AvpType.UTF8_STRING);
        Avp latin1 = Avp.of(1, 9, false, "caf\u00e9".getBytes(ISO_8859_1));
        assertThat(pair.of(pair.read(latin1))).isEqualTo(latin1);
    }

    @Test
    void aProgramsOwnDefinitionReplacesABuiltInAttribute() {
        AvpDefinition<byte[]> own =
                AvpDefinition.of("Cisco-AVPair", 1, AvpType.OCTET_STRING).vendor(9);
        Dictionary dictionary = Dictionary.standard().with(own);
        assertThat(dictionary.avp("Cisco-AVPair")).containsSame(own);
        assertThat(dictionary.avp(1, 9)).containsSame(own);
    }

    @Test
    void aKnownAttributeMayHaveTheMBitAndAnyValue() {
        Validator validator = Validator.of(Dictionary.standard());
        assertThatCode(() -> validator.validate(Avp.of(123, 0, true, new byte[1])))
                .doesNotThrowAnyException();
        assertThatThrownBy(() -> validator.validate(Avp.of(40, 0, true, new byte[4])))
                .hasMessageContaining("unknown");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ATTRIBUTE Acme 1                      | expected ATTRIBUTE NAME NUMBER TYPE
        ATTRIBUTE Acme one string             | expected a number
        ATTRIBUTE Acme 200 float              | the type is not one of
        ATTRIBUTE Acme 200 string encrypt=4   | by the flags has_tag
        VALUE Nothing On 1                    | no ATTRIBUTE is named Nothing
        BEGIN-VENDOR Nobody                   | no VENDOR line has named Nobody
        VENDOR Acme 1 format=3,1              | a format must be like
        ATTRIBUTE Acme 256 string Cisco       | numbers up to 255
        $INCLUDE missing                      | there is no file
        $INCLUDE dictionary                   | include itself
        PROTOCOL RADIUS 1                     | as in FreeRADIUS 3
        """)
    void aFaultIsNamedWithItsFileAndLine(String line, String cause) {
        assertThatThrownBy(() -> load(("#\n" + line).getBytes(UTF_8)))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("dictionary line 2")
                .hasMessageContaining(cause);
    }

    @Test
    void aFolderIsReadWithWhatItIncludes() throws IOException {
        Files.writeString(folder.resolve("dictionary.acme"), ACME);
        Files.writeString(folder.resolve("dictionary"), "$INCLUDE dictionary.acme\n$INCLUDE- dictionary.local\n");
        assertThat(Dictionary.standard().withFile(folder).avp("Acme-Long")).isPresent();
    }

    @ParameterizedTest
    @CsvSource({
        "Jan 31 2030 UTC, 2030-01-31T00:00:00Z",
        "31 January 2030 12:30 GMT, 2030-01-31T12:30:00Z",
        "2030 jan 31 01:02:03 UTC, 2030-01-31T01:02:03Z",
        "86400, 1970-01-02T00:00:00Z"
    })
    void datesAreReadAsFreeRadiusReadsThem(String text, String time) {
        RadiusAttribute timestamp =
                RadiusDictionary.standard().attribute("Event-Timestamp").orElseThrow();
        assertThat(timestamp.format(timestamp.parse(text))).isEqualTo(time);
    }

    @ParameterizedTest
    @CsvSource({
        "Event-Timestamp, 01/02/2030",
        "Event-Timestamp, Feb 30 2030",
        "NAS-Port, 4294967296",
        "NAS-Port, -1",
        "PKM-SAID, 65536",
        "Class, 0x123",
        "Login-IP-Host, timeshare1",
        "Framed-IPv6-Prefix, ::/129",
        "Framed-Interface-Id, 7:7"
    })
    void aWrongValueIsRefusedAndNotQuoted(String name, String text) {
        RadiusAttribute attribute = RadiusDictionary.standard().attribute(name).orElseThrow();
        assertThatThrownBy(() -> attribute.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining(text);
    }
}
