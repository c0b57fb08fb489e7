package org.diameterjca.codegen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class GeneratorTest {
    private static final String PLANS = """
        # Acmé's plans
        vendor Acme 32473
        application Plans 16777999 Acme
        avp Plan Acme:1 Enumerated M closed
            BASIC=0 GOLD=1
        ## What is on offer.
        avp Offer Acme:2 Grouped M
            {Plan} *[Class]
        command Query 8388700 Plans PXY
        request QR <Session-Id> {Plan}
        answer QA <Session-Id> [Offer] *[AVP]
        opens Plan=GOLD
        """;

    @TempDir
    Path folder;

    private int generate(String name, byte[] octets) throws IOException {
        Path file = folder.resolve("in").resolve(name);
        Files.createDirectories(file.getParent());
        Files.write(file, octets);
        return new Generator().write(folder.resolve("in"), "acme", folder.resolve("out"));
    }

    private int generate(String text) throws IOException {
        return generate("plans.dict", text.getBytes(UTF_8));
    }

    private Path generated(String name) {
        return folder.resolve("out").resolve(name + ".java");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        avp Plan    | apv Plan         | 4: 'apv' begins no statement
        Acme:1      | Acne:1           | 4: no earlier 'vendor' has the name 'Acne'
        Acme:1      | Acme:x           | 4: 'x' is not a number from 0 to 4294967295
        Acme:1      | 1                | 4: the code of Plan is already used by the standard User-Name
        Acme:2      | Acme:1           | 7: the code 1 of vendor 32473 is already defined at
        avp Offer   | avp Class        | 7: another AVP has the name Class
        Enumerated  | Enum             | 4: the type 'Enum' is not one of
        M closed    | yes              | 4: the M bit 'yes' is not one of
        Enumerated  | Time             | 5: 'BASIC=0' is not expected here
        GOLD=1      | GOLD             | 5: 'GOLD' does not have the form NAME=1
        GOLD=1      | GOLD=0           | 5: the value 0 is already defined at
        *[Class]    | *[Klass]         | 8: no AVP has the name 'Klass'
        *[Class]    | [Plan]           | 8: Plan has two rules
        *[Class]    | [Class}          | 8: '[Class}' is not a rule
        *[Class]    | 3*2[Class]       | 8: in '3*2[Class]' the minimum is above the maximum
        *[Class]    | <Class>          | 8: only the first AVP can have a fixed position
        *[Class]    | !none            | 8: no earlier 'table' has the name 'none'
        Plans PXY   | Plams PXY        | 9: no earlier 'application' has the name 'Plams'
        Plans PXY   | Plans PYX        | 9: 'PYX' is not expected here
        8388700 Plans PXY | 1          | 9: the statement is 'command NAME CODE APPLICATION [PXY]'
        answer QA   | request QA       | 11: the command has its request already
        Plan=GOLD   | Plan=TIN         | 12: 'TIN' is not one of the values of Plan, [BASIC, GOLD]
        QR <Session-Id> | QR           | 12: a request of a session must require Session-Id
        """)
    void aMistakeIsNamedWithItsFileAndLine(String right, String wrong, String message) {
        assertThatIOException()
                .isThrownBy(() -> generate(PLANS.replace(right, wrong)))
                .withMessageContaining("plans.dict line " + message);
    }

    @ParameterizedTest
    @CsvSource({
        "<Class>, '1, 1, true'",
        "{Class}, '1, 1, false'",
        "[Class], '0, 1, false'",
        "*[Class], '0, Integer.MAX_VALUE'",
        "* { Class }, '1, Integer.MAX_VALUE'",
        "2*5{Class}, '2, 5'"
    })
    void countsDefaultAsInRfc6733(String rule, String counts) throws IOException {
        generate("avp G 9:2 Grouped M\n# a comment\n  " + rule);
        assertThat(generated("acme/PlansAvps")).content().contains("Grammar.Rule(Avps.CLASS, " + counts);
    }

    static Stream<byte[]> asPeopleSaveIt() {
        return Stream.of(
                ("\uFEFF" + PLANS).getBytes(UTF_8),
                PLANS.replace("\n", " \r\n").getBytes(UTF_16),
                PLANS.replace("\n", "\r").getBytes(ISO_8859_1),
                PLANS.replace(" ", "\u00a0").getBytes(UTF_8),
                PLANS.indent(4).getBytes(UTF_8),
                PLANS.replace("    ", "").getBytes(UTF_8),
                PLANS.replace("avp ", "AVP\t")
                        .replace("vendor", "VENDOR")
                        .replace("Grouped", "grouped")
                        .replace("=", " = ")
                        .replace("{Plan}", "{ plan }")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("asPeopleSaveIt")
    void aFileGivesTheSameClassesHoweverItWasSaved(byte[] octets) throws IOException {
        assertThat(generate(PLANS)).isEqualTo(6);
        assertThat(generate("plans.dict", octets)).isZero();
    }

    @Test
    void onlyWhatChangesIsWrittenAndOnlyGeneratedFilesAreDeleted() throws IOException {
        generate(PLANS);
        assertThat(generated("acme/Offer"))
                .content()
                .contains("/** The value of the Grouped AVP Offer. What is on offer. */");
        Files.setLastModifiedTime(generated("acme/Offer"), FileTime.fromMillis(0));
        Files.writeString(generated("acme/Mine"), "class Mine {}");
        assertThat(generate(PLANS.replace("BASIC=0", "BASIC=0 TIN=2"))).isOne();
        assertThat(Files.getLastModifiedTime(generated("acme/Offer")).toMillis())
                .isZero();
        generate(PLANS.replace("Query", "Search"));
        assertThat(generated("acme/QueryRequest")).doesNotExist();
        assertThat(generated("acme/SearchRequest")).exists();
        assertThat(generated("acme/Mine")).exists();
    }

    @Test
    void aFolderIsAPackage() throws IOException {
        generate("com/example/plans.dict", PLANS.getBytes(UTF_8));
        assertThat(generated("com/example/QueryRequest")).content().contains("package com.example;");
        assertThatIOException()
                .isThrownBy(() -> generate("my plans/plans.dict", PLANS.getBytes(UTF_8)))
                .withMessageContaining("'my plans' is not a package name");
    }

    @Test
    void anXmlFilesUnknownMemberIsAWarning() throws IOException {
        generate("plans.xml", """
            <diameter><application id="4"><avp name="G" code="1" vendor-id="9"><data type="Grouped">
            <rule avp="Absent"/></data></avp></application></diameter>""".getBytes(UTF_8));
        Generator generator = new Generator();
        generator.write(folder.resolve("in"), "acme", folder.resolve("out"));
        assertThat(generator.warnings())
                .singleElement()
                .asString()
                .endsWith("plans.xml line 2: no AVP has the name 'Absent', so its rule is left out");
    }

    @Test
    void anyDamageGivesClassesOrAnIoException() throws IOException {
        Random random = new Random(1);
        byte[] clean = PLANS.getBytes(UTF_8);
        int refused = 0;
        for (int i = 0; i < 100; i++) {
            byte[] damaged = clean.clone();
            damaged[random.nextInt(clean.length)] = clean[random.nextInt(clean.length)];
            try {
                generate("plans.dict", damaged);
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("plans.dict line ");
                refused++;
            }
        }
        assertThat(refused).isBetween(10, 99);
    }
}
