package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AaRequest;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsersFileTest {
    private static final String CLEAN = """
    # caf\u00e9
    zo\u00eb Cleartext-Password := "p\u00e4ss word"
    \tFramed-IP-Address = 192.0.2.10,
    \tFall-Through = Yes

    DEFAULT
    \tSession-Timeout = 60
    """;

    @TempDir
    Path folder;

    private Path write(byte[] octets) throws IOException {
        return Files.write(folder.resolve("users"), octets);
    }

    private UsersFile read(String text) throws Exception {
        return UsersFile.read(write(text.getBytes(UTF_8)));
    }

    private static Profile profile(UsersFile file, String user) {
        return file.profile(user, AaRequest.builder().userName(user).build());
    }

    static Stream<byte[]> savedForms() {
        return Stream.of(
                CLEAN.getBytes(UTF_8),
                ("\uFEFF" + CLEAN).getBytes(UTF_8),
                CLEAN.replace("\n", "\r\n").getBytes(UTF_8),
                CLEAN.replace("\n", "\r").getBytes(UTF_8),
                ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_16LE),
                CLEAN.getBytes(UTF_16),
                CLEAN.getBytes(UTF_16LE),
                CLEAN.replace("\n", "  \n").replace("\t", "   ").getBytes(UTF_8),
                CLEAN.strip().getBytes(UTF_8),
                CLEAN.replace("Framed-IP-Address = ", "framed-ip-address=")
                        .replace("Yes", "YES")
                        .getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void readsAsTheCleanFileHoweverItWasSaved(byte[] octets) throws Exception {
        UsersFile file = UsersFile.read(write(octets));
        assertThat(file.warnings()).isEmpty();
        assertThat(profile(file, "zo\u00eb").password()).contains("p\u00e4ss word");
        assertThat(profile(file, "zo\u00eb").reply)
                .containsExactly(Avps.FRAMED_IP_ADDRESS.parse("192.0.2.10"), Avps.SESSION_TIMEOUT.parse("60"));
    }

    @Test
    void latin1IsNamedWithItsLineUnlessOnlyACommentHasIt() throws Exception {
        assertThatThrownBy(() -> UsersFile.read(write(CLEAN.getBytes(ISO_8859_1))))
                .hasMessageContaining("users line 2")
                .hasMessageContaining("save the file as UTF-8");
        assertThat(profile(UsersFile.read(write("# caf\u00e9\nbob Auth-Type := Accept".getBytes(ISO_8859_1))), "bob")
                        .verdict())
                .isEqualTo(Profile.Verdict.ACCEPT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
    ~ bob Cleartext-Password := "hunter2"~         | first column
    bob Cleartext-Password := "hunter2             | expected Name = value
    bob Cleartext-Password := \u201chunter2\u201d  | typographic quotes
    Session-Timeout = 60                           | must be indented
    $INCLUDE other                                 | there is no file
    """)
    void aSyntaxErrorNamesItsLineAndNoPassword(String line, String cause) {
        assertThatThrownBy(() -> read("#\n" + line))
                .hasMessageContaining("line 2")
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ", Max-Daily-Session := 1",
                ", Expiration := \"soon\"",
                ", Login-Time := \"Wk0800-1700\"",
                ", Auth-Type := PAM",
                ", NAS-Port -= 1",
                ", One-Time-Password := \"hunter2\"",
                "\n\tAcme-Plan = \"x\"",
                "\n\tFilter-Id =~ \"x\"",
                "\n\tFilter-Id = \"%{sql:SELECT 1}\"",
                "\n\tFramed-MTU = big"
            })
    void anUnsupportedItemIsNamedAndLetsNobodyIn(String item) throws Exception {
        UsersFile file = read("bob Cleartext-Password := \"hunter2\"" + item + "\nDEFAULT Auth-Type := Accept");
        assertThat(file.warnings())
                .singleElement()
                .asString()
                .contains(item.startsWith("\n") ? "line 2" : "line 1")
                .doesNotContain("hunter2");
        assertThat(profile(file, "bob").verdict()).isEqualTo(Profile.Verdict.REJECT);
        assertThat(profile(file, "carol").verdict()).isEqualTo(Profile.Verdict.ACCEPT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\tFilter-Id = \"x\"\n", "\tFilter-Id = \"x\",\n", ""})
    void theRepliesOfACommentedOutUserGoToNobody(String repliesAbove) {
        assertThatThrownBy(() -> read("bob Cleartext-Password := \"b\"\n" + repliesAbove
                        + "\n#root Cleartext-Password := \"r\"\n\tService-Type = Administrative-User\n"))
                .hasMessageContaining("belongs to no entry")
                .hasMessageContaining("commented out");
    }

    @Test
    void anIndentedLineAfterAnEntrysLastIsRefused() {
        assertThatThrownBy(() -> read("bob\n\tFilter-Id = \"x\"\n\tService-Type = Administrative-User\n"))
                .hasMessageContaining("line 3")
                .hasMessageContaining("line 2 ended the previous entry");
    }

    @Test
    void commentsMayStandWithinAnEntry() throws Exception {
        UsersFile file = read("""
            bob Cleartext-Password := "new"
            #bob Cleartext-Password := "old"
            # We set Framed-MTU = 1400 once.
            #\tFramed-MTU = 1400,
            \tFilter-Id = "x",
            """);
        assertThat(profile(file, "bob").reply).containsExactly(Avps.FILTER_ID.of("x"));
    }

    @ParameterizedTest
    @CsvSource({"-7200, 3600, ", "-30, 30, ", "0, , REJECT"})
    void anExpirationEndsTheSessionAndThenTheLogins(
            long seconds, @Nullable String timeout, Profile.@Nullable Verdict verdict) throws Exception {
        UsersFile file = read("bob Auth-Type := Accept, Expiration := \"Jan 1 2031 UTC\"\n\tSession-Timeout = 3600");
        Profile profile = file.profile(
                "bob",
                AaRequest.builder().build(),
                Instant.parse("2031-01-01T00:00:00Z").plusSeconds(seconds));
        assertThat(profile.verdict()).isEqualTo(verdict == null ? Profile.Verdict.ACCEPT : verdict);
        assertThat(profile.reply)
                .isEqualTo(Stream.ofNullable(timeout)
                        .map(Avps.SESSION_TIMEOUT::parse)
                        .toList());
    }

    @Test
    void terminationActionIsAnAuthorizationLifetime() throws Exception {
        assertThat(profile(read("bob\n\tSession-Timeout = 60, Termination-Action = RADIUS-Request"), "bob").reply)
                .containsExactly(Avps.AUTHORIZATION_LIFETIME.parse("60"), Avps.RE_AUTH_REQUEST_TYPE.parse("1"));
    }

    @Test
    void whatARequestSaysStaysTextInARegularExpression() throws Exception {
        UsersFile file = read("DEFAULT NAS-Identifier =~ \"^%{User-Name}$\", Auth-Type := Accept");
        Function<String, Profile.Verdict> verdictOf = user -> file.profile(
                        user,
                        AaRequest.builder().userName(user).nasIdentifier("ap").build())
                .verdict();
        assertThat(verdictOf.apply("ap")).isEqualTo(Profile.Verdict.ACCEPT);
        assertThat(verdictOf.apply(".*")).isEqualTo(Profile.Verdict.CHECK_PASSWORD);
    }

    @Test
    void anEmptyPasswordIsNone() throws Exception {
        assertThat(profile(read("bob Cleartext-Password := \"\""), "bob").hasCredentials())
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"<= 30, 30", "<= 90, 60", ">= 90, 90", ">= 30, 60", "= 5, 60", ":= 5, 5"})
    void aLaterEntryChangesAReplyItemByItsOperator(String change, String result) throws Exception {
        UsersFile file = read("DEFAULT\n\tIdle-Timeout = 60, Fall-Through = Yes\nbob\n\tIdle-Timeout " + change);
        assertThat(profile(file, "bob").reply).containsExactly(Avps.IDLE_TIMEOUT.parse(result));
    }

    @Test
    void anEmptyFileIsWarnedOf() throws Exception {
        assertThat(read("").warnings()).singleElement().asString().contains("nobody can log in");
    }
}
