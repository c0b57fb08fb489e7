package org.diameterjca.auth.credential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CredentialTest {
    private static final byte[] PASSWORD = "p\u00e4ss".getBytes(UTF_8);

    @ParameterizedTest
    @CsvFileSource(resources = "/hashes.csv", delimiter = '|')
    void eachFormMatchesItsPasswordAndNoOther(String item, String value) {
        Credential credential = Credential.ofItem(item.toLowerCase(Locale.ROOT), value);

        assertThat(credential.matches(PASSWORD)).isTrue();
        assertThat(Stream.of("pass", "", "p\u00e4ss ", value, "x".repeat(100_000)))
                .noneMatch(wrong -> credential.matches(wrong.getBytes(UTF_8)));
        assertThat(credential.toString()).matches("[A-Za-z2]+");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        Crypt-Password       | $2b$15$abcdefghijklmnopqrstuuF7KK/SfP9IRGj0pPJMr8GdtCS8xpmpC | from 4 to 14, not 15
        Crypt-Password       | $5$rounds=1000001$s$jCzctZPuSp6n9OZQjZ0kGu4bXPOziIJjnIQAtfHRIh4 | to 1000000, not 1000001
        Crypt-Password       | $6$s$jCzctZPuSp6n9OZQjZ0kGu4bXPOziIJjnIQAtfHRIh4 | not a complete crypt hash
        Crypt-Password       | !$1$x$E.FhIBVQwSBuRHkzO0fvC. | not a complete crypt hash
        PBKDF2-Password      | $PBKDF2$HMACSHA1:2000001:c2FsdA==$AO3gdwaQIsXTruVWL8rKasGoOgM= | to 2000000 iterations
        PBKDF2-Password      | HMACSHA1://///w:c2FsdA==:AO3gdwaQIsXTruVWL8rKasGoOgM= | not 4294967295
        PBKDF2-Password      | HMACSHA1:AAAD6A:c2FsdA==:AA== | at least 16 octets
        NT-Password          | 411b68984d6b19bbb302455798320a | not an NT hash
        SSHA-Password        | b5af3570e138c0cfedc29ed84a6adae941dfd2ea | with its salt
        Password-With-Header | {ARGON2}c2VjcmV0 | not a supported password format
        """)
    void aMalformedOrTooCostlyValueIsRefusedWithoutBeingQuoted(String item, String value, String message) {
        assertThatThrownBy(() -> Credential.ofItem(item, value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining(value);
    }

    @Test
    void anEmptyPasswordServesNoMethod() {
        Credential empty = Credential.cleartext("");

        assertThat(empty.matches(new byte[0])).isFalse();
        assertThat(empty.asCleartext()).isEmpty();
        assertThat(empty.asNtHash()).isEmpty();
    }

    /** RFC 2759 section 9.2, and RFC 3079 section 3.5.3. */
    @ParameterizedTest
    @ValueSource(strings = {"User", "DOMAIN\\User"})
    void msChapV2GivesTheVectorsOfTheRfcs(String name) {
        HexFormat hex = HexFormat.of().withUpperCase();
        byte[] hash = MsChapV2.ntHash("clientPass".getBytes(UTF_8));
        MsChapV2 exchange = new MsChapV2(
                hash,
                hex.parseHex("5B5D7C7D7B3F2F3E3C2C602132262628"),
                hex.parseHex("21402324255E262A28295F2B3A337C7E"),
                name.getBytes(UTF_8));

        assertThat(hex.formatHex(hash)).isEqualTo("44EBBA8D5312B8D611474411F56989AE");
        assertThat(hex.formatHex(exchange.ntResponse())).isEqualTo("82309ECD8D708B5EA08FAA3981CD83544233114A3D85D6DF");
        assertThat(exchange.authenticatorResponse()).isEqualTo("S=407A5589115FD0D6209F510FE9C04566932CDA56");
        assertThat(hex.formatHex(exchange.sendKey())).isEqualTo("8B7CDC149B993A1BA118CB153F56DCCB");
    }
}
