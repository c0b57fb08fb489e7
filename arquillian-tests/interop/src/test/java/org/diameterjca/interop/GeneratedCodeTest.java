package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.dictionary.DataFormat;
import org.diameterjca.api.dictionary.DictionaryReader;
import org.diameterjca.codegen.Generator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the plugin's generator writes compiles and works, for every format. */
class GeneratedCodeTest {
    private static final String OWN = """
        vendor Acme 32473
        application Plans 16777999 Acme
        avp Plan Acme:1 Enumerated m
            BASIC=0 GOLD=1
        avp Offer Acme:2 Grouped m
            {Plan} *[Note] *[AVP]
        avp Note Acme:3 UTF8String -
        avp Portal-Password Acme:4 UTF8String -
        command Plan-Query 8388700 Plans PXY
        request PQR <Session-Id> {Vendor-Specific-Application-Id} {Origin-Host} {Origin-Realm} {Plan}
            [Portal-Password] *[AVP]
        answer PQA <Session-Id> {Vendor-Specific-Application-Id} {Result-Code} {Origin-Host} {Origin-Realm} {Plan}
            [Offer] *[AVP]
        """;

    private static final String JDIAMETER = """
        <dictionary>
          <typedefn type-name="Enumerated" type-parent="Integer32"/>
          <vendor vendor-id="Acme" code="32473" name="Acme Ltd"/>
          <avpdefn name="Origin-Host" code="264" mandatory="must"><type type-name="OctetString"/></avpdefn>
          <avpdefn name="Plan" code="1" vendor-id="Acme" mandatory="must" vendor-bit="must">
            <type type-name="Enumerated"><enum code="0" name="Basic"/><enum code="1" name="GOLD"/></type>
          </avpdefn>
          <avpdefn name="Offer" code="2" vendor-id="Acme" mandatory="must">
            <grouped><avp name="Plan" multiplicity="1"/><avp name="Note" multiplicity="0+"/>
                <avp name="Absent" multiplicity="1"/></grouped>
          </avpdefn>
          <avpdefn name="Note" code="3" vendor-id="Acme"><type type-name="UTF8String"/></avpdefn>
          <avpdefn name="Portal-Password" code="4" vendor-id="Acme"><type type-name="UTF8String"/></avpdefn>
          <application id="16777999" vendor-id="Acme" name="Plans">
            <command name="Plan-Query-Answer" code="8388700" request="false">
              %1$s<avp name="Result-Code" multiplicity="1"/><avp name="Offer" multiplicity="0-1"/>
            </command>
            <command name="Plan-Query-Request" code="8388700" request="true">
              %1$s<avp name="Portal-Password" code="4" vendor="32473" multiplicity="0-1" index="-1"/>
            </command>
          </application>
        </dictionary>
        """.formatted(required("<avp name='%s' multiplicity='1'/>"));

    private static final String GO_DIAMETER = """
        <?xml version="1.0" encoding="UTF-8"?>
        <diameter><application id="16777999" type="auth" name="Plans">
          <vendor id="32473" name="Acme"/>
          <command code="8388700" short="PQ" name="Plan-Query">
            <request>%1$s<rule avp="Portal-Password" required="false" max="1"/></request>
            <answer>%1$s<rule avp="Result-Code" required="true" max="1"/><rule avp="Offer" max="1"/></answer>
          </command>
          <avp name="Plan" code="1" must="M,V" map="P" vendor-id="32473">
            <data type="Enumerated"><item code="0" name="BASIC"/><item code="1" name="GOLD"/></data>
          </avp>
          <avp name="Offer" code="2" must="V,M" vendor-id="32473">
            <data type="Grouped"><rule avp="Plan" required="true" max="1"/><rule avp="Note" required="false"/></data>
          </avp>
          <avp name="Note" code="3" must="V" must-not="M" vendor-id="32473"><data type="UTF8String"/></avp>
          <avp name="Portal-Password" code="4" must="V" vendor-id="32473"><data type="UTF8String"/></avp>
        </application></diameter>
        """.formatted(required("<rule avp='%s' required='true' max='1'/>"));

    private static final String VENDOR_SPECIFIC_ID =
            "00000104" + "40000020" + "0000010a4000000c00007ed9" + "000001024000000c0100030f";
    private static final String PLAN = "00000001" + "c0000010" + "00007ed9" + "00000001";

    @TempDir
    Path folder;

    private static String required(String rule) {
        return Stream.of("Session-Id", "Vendor-Specific-Application-Id", "Origin-Host", "Origin-Realm", "Plan")
                .map(rule::formatted)
                .collect(Collectors.joining());
    }

    static Stream<String> formats() {
        return Stream.of(OWN, JDIAMETER, GO_DIAMETER);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void everyFormatGivesTheSameClasses(String text) throws Exception {
        new GeneratedProject(folder).with("plans.txt", text).run("""
            PlanQueryRequest bare = PlanQueryRequest.builder().plan(Plan.GOLD).build();
            assertThat(java.util.HexFormat.of().formatHex(bare.encode()))
                .isEqualTo("01000044c080005c0100030f0000000000000000%s");
            var origin =
                java.util.List.of(Avps.SESSION_ID.of("s"), Avps.ORIGIN_HOST.of("a"), Avps.ORIGIN_REALM.of("b"));
            PlanQueryRequest request =
                PlanQueryRequest.from(bare.withDefaults(origin).plus(PlansAvps.PORTAL_PASSWORD.of("hush")));
            Validator validator = Validator.of(Dictionary.standard());
            validator.validate(request);
            assertThat(request.toString())
                .contains("Plan-Query-Request", "Plan = GOLD (1)", "Portal-Password = <hidden>");
            assertThatThrownBy(() -> validator.validate(request.without(PlansAvps.PLAN)))
                .hasMessage("Plan (1, vendor 32473) is missing");

            PlanQueryAnswer answer =
                request.answer(ResultCode.SUCCESS).offer(Offer.builder().addNote("n").build()).build();
            assertThat(answer.plan()).isSameAs(Plan.GOLD);
            assertThat(answer.vendorSpecificApplicationId().vendorIds()).containsExactly(32473L);
            assertThat(answer.offer().orElseThrow()).hasToString("Note = \\"n\\"");
            assertThatThrownBy(() -> validator.validate(answer.withDefaults(origin)))
                .hasMessage("In Offer: Plan (1, vendor 32473) is missing");
            Answer unknownUser = request.experimentalAnswer(5001).build().withDefaults(origin);
            validator.validate(unknownUser);
            assertThat(unknownUser.experimentalResult().orElseThrow().vendorId()).isEqualTo(32473);
            """.formatted(VENDOR_SPECIFIC_ID + PLAN));
    }

    @ParameterizedTest
    @MethodSource("formats")
    void everyFormatLoadsAtRunTimeAndInTheTool(String text) throws Exception {
        Path file = Files.writeString(folder.resolve("plans.txt"), text);
        Dictionary plans = Dictionary.standard().withFile(file);
        Request request = Request.builder(plans.command("PQR").orElseThrow())
                .add(plans.avp("Plan").orElseThrow().parse("gold"))
                .build();
        assertThat(HexFormat.of().formatHex(request.encode())).endsWith(VENDOR_SPECIFIC_ID + PLAN);
        assertThatThrownBy(() -> Validator.of(plans).validate(Message.decode(request.encode())))
                .hasMessageContaining("Session-Id (263) is missing");
        Path hex = Files.writeString(
                Files.createDirectory(folder.resolve("captured")).resolve("request.hex"),
                HexFormat.of().formatHex(request.encode()));
        assertThat(Cli.run("decode", "-d", folder, hex).out())
                .contains("Plan-Query-Request (8388700)", "Plan = GOLD (1)");
    }

    @Test
    void aRuleOfJdiameterGoesByItsCodeWhereTwoAvpsHaveOneName() throws Exception {
        String other = "<avpdefn name='Portal-Password' code='4' vendor-id='9'><type type-name='Time'/></avpdefn>";
        new GeneratedProject(folder)
                .with("plans.xml", JDIAMETER.replace("<dictionary>", "<dictionary>" + other))
                .run("""
     Request request = PlanQueryRequest.builder().acmePortalPassword("hush").build();
     assertThat(request.avps().get(1).vendorId()).isEqualTo(32473);
     """);
    }

    @Test
    void anyNamesAndEveryTypeCompile() throws Exception {
        List<String> names = List.of(
                "String",
                "List",
                "Builder",
                "Group",
                "Request",
                "Length",
                "Int",
                "Hash-Code",
                "Address",
                "3GPP-Thing",
                "5G-Thing",
                "Dictionary",
                "Odd-Avps",
                "Avps",
                "Build",
                "Instant",
                "X-Request",
                "A.B",
                "A-B",
                "Result-Code-",
                "Default",
                "Wait");
        StringBuilder text = new StringBuilder("## Ends */ here \\u000a <b> @see {@x é\n");
        StringBuilder rules = new StringBuilder();
        for (int i = 0; i < names.size(); i++) {
            text.append("avp %s 9:%d Enumerated - %1$s=1 3G=2 of=4294967295\n".formatted(names.get(i), i));
            rules.append(" [").append(names.get(i)).append(']');
        }
        for (DataFormat format : DataFormat.values()) {
            text.append("avp Of-%s 10:%d %1$s -\n".formatted(format, format.ordinal()));
            rules.append(" {Of-").append(format).append('}');
        }
        text.append("avp Tree 11:1 Grouped - *[Tree] [Class] [Subscription-Id]" + rules
                + "\ncommand X 900 77\nrequest XR" + rules + " [Tree]\nanswer XA [Result-Code]" + rules);
        new GeneratedProject(folder).with("odd.dict", text.toString()).run("""
            Tree tree = Tree.builder().addTree(Tree.builder().ofFloat32(1.5f).tgppThing(TgppThing.N3G).build()).build();
            assertThat(tree.trees().get(0).ofFloat32()).isEqualTo(1.5f);
            assertThat(tree.toString()).contains("3GPP-Thing = 3G (2)");
            assertThat(StringAvp.OF.code()).isEqualTo(-1);
            """);
    }

    @Test
    @Tag("slow")
    void wiresharksWholeDictionaryCompiles() throws Exception {
        Path wireshark = Path.of("/usr/share/wireshark/diameter");
        Prerequisites.requirePackage(Files.isDirectory(wireshark), "libwireshark-data");
        Path output = folder.resolve("wireshark");
        assertThat(new Generator().write(wireshark, "acme", output)).isGreaterThan(900);
        GeneratedProject project = new GeneratedProject(folder);
        for (Path file : DictionaryReader.filesOf(wireshark)) {
            Files.copy(file, project.source.resolve(file.getFileName()));
        }
        project.run("assertThat(DictionaryDictionary.AVPS.avp(1032, 10415)).contains(DictionaryAvps.RAT_TYPE);");
    }

    /** Wireshark's dictionary is an independent record of the codes and types, for the AVPs that it has. */
    @Test
    void creditControlsAvpsAgreeWithWiresharks() throws Exception {
        Path folderOfFiles = Path.of("/usr/share/wireshark/diameter");
        Prerequisites.requirePackage(Files.isDirectory(folderOfFiles), "libwireshark-data");
        Dictionary wireshark = Dictionary.standard().withFile(folderOfFiles);
        List<String> differences = new ArrayList<>();
        for (Field field : CreditControlAvps.class.getFields()) {
            AvpDefinition<?> ours = (AvpDefinition<?>) field.get(null);
            AvpDefinition<?> theirs =
                    wireshark.avp(ours.code(), ours.vendorId()).orElse(null);
            if (theirs == null) {
                assertThat(ours.code()).as("RFC 8506 has added it to RFC 4006").isBetween(653L, 669L);
                continue;
            }
            if (!theirs.name().toLowerCase(Locale.ROOT).endsWith(ours.name().toLowerCase(Locale.ROOT))
                    || !theirs.type().toString().equals(ours.type().toString())) {
                differences.add(ours.name() + " " + ours.type() + ", " + theirs.name() + " " + theirs.type());
            }
        }
        // These two hold single octets such as 0xff, which are no UTF-8.
        assertThat(differences)
                .containsExactly(
                        "3GPP-NSAPI OctetString, 3GPP-NSAPI UTF8String",
                        "3GPP-Session-Stop-Indicator OctetString, 3GPP-Session-Stop-Indicator UTF8String");
    }
}
