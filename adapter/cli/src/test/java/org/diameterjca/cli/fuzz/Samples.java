package org.diameterjca.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.cli.capture.CaptureTest;
import org.diameterjca.cli.notation.NotationException;
import org.diameterjca.cli.notation.RequestFile;
import org.diameterjca.sample.users.UsersFile;

/** Good inputs, from which the damaged ones are made. */
final class Samples {
    private static final Path PROJECT = Path.of("../..");

    private Samples() {}

    static List<byte[]> texts(String... texts) {
        return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
    }

    /** The manual's blocks in that language. */
    static List<byte[]> ofTheManual(String language) throws IOException {
        Pattern block = Pattern.compile("(?s)```" + language + "\n(.*?)```");
        List<byte[]> blocks = new ArrayList<>();
        try (Stream<Path> pages = Files.walk(PROJECT.resolve("docs"))) {
            for (Path page : pages.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                block.matcher(Files.readString(page))
                        .results()
                        .forEach(found -> blocks.add(found.group(1).getBytes(UTF_8)));
            }
        }
        return blocks;
    }

    static List<byte[]> messages() throws IOException, NotationException {
        List<Avp> origin = List.of(
                Avps.SESSION_ID.of("s;1"),
                Avps.ORIGIN_HOST.of("nas.example.net"),
                Avps.ORIGIN_REALM.of("example.net"),
                Avps.DESTINATION_REALM.of("example.com"));
        Request login = new RequestFile(Dictionary.standard(), List.of("User-Password=x"), OptionalLong.empty())
                .requests(new String(ofTheManual("request").get(0), UTF_8), "the manual")
                .get(0)
                .withDefaults(origin);
        Answer answer = login.answer(ResultCode.SUCCESS)
                .add(Avps.NAS_FILTER_RULE.parse("permit in ip from any to 192.0.2.0/24"))
                .add(Avps.FRAMED_IPV6_PREFIX.parse("2001:db8::/32"))
                .add(Avps.REDIRECT_HOST.parse("aaa://aaa.example.com"))
                .build()
                .withDefaults(origin.subList(1, 3));
        return List.of(login.encode(), answer.encode());
    }

    /** One in each format: our own, Wireshark's, jDiameter's, go-diameter's and FreeRADIUS's. */
    static List<byte[]> dictionaries() throws IOException {
        return Stream.concat(ofTheManual("dictionary").stream(), foreignDictionaries().stream())
                .toList();
    }

    private static List<byte[]> foreignDictionaries() {
        return texts("""
            <?xml version="1.0" encoding="UTF-8"?>
            <!DOCTYPE dictionary [<!ENTITY code "32473">]>
            <dictionary>
              <vendor vendor-id="Acme" code="&code;"/>
              <typedefn type-name="Level" type-parent="Unsigned32"/>
              <application id="4"><command name="Credit-Control" code="272"/></application>
              <avp name="Plan" code="1" vendor-id="Acme" mandatory="must">
                <type type-name="Level"/><enum name="GOLD" code="1"/>
              </avp>
              <avp name="Offer" code="2" vendor-id="Acme"><grouped><gavp name="Plan"/></grouped></avp>
            </dictionary>
            """, """
            <dictionary>
              <vendor vendor-id="Acme" code="32473" name="Acme Ltd"/>
              <avpdefn name="Plan" code="1" vendor-id="Acme" mandatory="must" vendor-bit="must">
                <type type-name="Enumerated"><enum code="1" name="GOLD"/></type>
              </avpdefn>
              <avpdefn name="Offer" code="2" vendor-id="Acme">
                <grouped><avp name="Plan" multiplicity="0+"/></grouped>
              </avpdefn>
              <application id="16777999" vendor-id="Acme" name="Plans">
                <command name="Plan-Query-Request" code="8388700" request="true">
                  <avp name="Plan" multiplicity="1"/>
                </command>
                <command name="Plan-Query-Answer" code="8388700" request="false">
                  <avp name="Offer" multiplicity="0-1"/>
                </command>
              </application>
            </dictionary>
            """, """
            <diameter><application id="16777999" type="auth" name="Plans">
              <vendor id="32473" name="Acme"/>
              <command code="8388700" short="PQ" name="Plan-Query">
                <request><rule avp="Plan" required="true" max="1"/></request>
                <answer><rule avp="Offer" max="1"/></answer>
              </command>
              <avp name="Plan" code="1" must="M,V" vendor-id="32473">
                <data type="Enumerated"><item code="1" name="GOLD"/></data>
              </avp>
              <avp name="Offer" code="2" must="V" vendor-id="32473"><data type="Grouped"><rule avp="Plan"/></data></avp>
            </application></diameter>
            """, """
            VENDOR Acme 32473 format=1,1
            BEGIN-VENDOR Acme
            ATTRIBUTE Plan 1 integer has_tag
            VALUE Plan GOLD 1
            ATTRIBUTE Acme-Key 2 string encrypt=2
            ATTRIBUTE Offer 3 tlv
            ATTRIBUTE Acme-Prefix 3.1 ipv6prefix
            END-VENDOR Acme
            """);
    }

    static List<byte[]> users() throws IOException {
        try (InputStream sample = UsersFile.class.getResourceAsStream("users")) {
            return List.of(sample.readAllBytes(), """
                DEFAULT NAS-Port >= 10, Calling-Station-Id != "a b", Auth-Type := Reject
                \tReply-Message += "No\\\\tway", Fall-Through = Yes
                "bob" Cleartext-Password := 'x'
                \tTunnel-Type:1 = VLAN, Tunnel-Medium-Type:1 = IEEE-802, Tunnel-Private-Group-Id:1 = "7",
                \tFramed-IP-Address = 192.0.2.1, Class = 0x01ff
                """.getBytes(UTF_8));
        }
    }

    static List<byte[]> captures() {
        return CaptureTest.samples();
    }
}
