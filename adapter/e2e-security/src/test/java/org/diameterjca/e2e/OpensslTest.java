package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.core.testing.TestKeys.Kind;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** OpenSSL verifies our signatures and opens our envelopes, by the manual's description and RFC 7518. */
class OpensslTest {
    private static final HexFormat HEX = HexFormat.of();

    private final E2eSimulation net = new E2eSimulation();
    private final TestKeys keys = net.keys;

    @TempDir
    Path folder;

    private Path write(String name, byte[] octets) throws IOException {
        return Files.write(folder.resolve(name), octets);
    }

    private byte[] output(String command) throws IOException {
        keys.openssl(command.replace("OUT", folder.resolve("out").toString()));
        return Files.readAllBytes(folder.resolve("out"));
    }

    private String verify(Message message, Path certificate, int transform, String options) throws IOException {
        byte[] data = DishonestProxy.first(message, DishonestProxy.SIGNATURE).data();
        int preamble = 13 + data[12];
        assertThat(data).startsWith(0, 0, 0, transform);
        return keys.openssl("pkeyutl -verify -rawin -certin -inkey %s -in %s -sigfile %s %s"
                .formatted(
                        certificate,
                        write(
                                "signed",
                                DishonestProxy.signedOctets(
                                        DishonestProxy.remove(message, DishonestProxy.code(DishonestProxy.SIGNATURE)),
                                        Arrays.copyOf(data, preamble))),
                        write("signature", Arrays.copyOfRange(data, preamble, data.length)),
                        options));
    }

    @ParameterizedTest
    @CsvSource({
        "ED25519, 2, ''",
        "P256, 3, -digest sha256",
        "RSA, 4, -digest sha256 -pkeyopt rsa_padding_mode:pss -pkeyopt rsa_pss_saltlen:32",
        "RSA, 1, -digest md5"
    })
    void itVerifiesARequestAndItsAnswer(Kind kind, int transform, String options) throws IOException {
        Path nas = keys.certificate(E2eSimulation.NAS, kind);
        Path home = keys.certificate(E2eSimulation.HOME, kind);
        net.start(
                keys.settings(nas) + "secureRealm.home.rsaMd5=" + (transform == 1),
                keys.settings(home) + "secureRealm.visited.rsaMd5=" + (transform == 1));
        Request record = net.send(E2eSimulation.record());
        Answer answer = net.toHome(record);

        assertThat(verify(record, nas, transform, options)).contains("Signature Verified Successfully");
        assertThat(verify(answer, home, transform, options)).contains("Signature Verified Successfully");
        assertThatThrownBy(() -> verify(
                        DishonestProxy.change(record, Avps.ACCOUNTING_INPUT_OCTETS.of(1L)), nas, transform, options))
                .hasMessageContaining("Signature Verification Failure");
        assertThat(net.toNas(answer).join().isSuccess()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(names = {"P256", "RSA"})
    void itOpensAnEnvelope(Kind kind) throws IOException {
        Path home = keys.certificate(E2eSimulation.HOME, kind);
        Request login = net.start("secureKnownCertificates=" + home, keys.settings(home))
                .send(E2eSimulation.login().build());
        String[] parts = new String(
                        DishonestProxy.first(login, DishonestProxy.ENVELOPE).data(), StandardCharsets.US_ASCII)
                .split("\\.");
        String header = new String(decode(parts[0]), StandardCharsets.UTF_8);

        byte[] key = kind == Kind.RSA
                ? output("pkeyutl -decrypt -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:sha256 "
                        + "-out OUT -inkey %s -in %s"
                                .formatted(TestKeys.keyOf(home), write("wrapped", decode(parts[1]))))
                : agreedKey(header, TestKeys.keyOf(home));
        byte[] plain = output("enc -d -aes-128-cbc -out OUT -K %s -iv %s -in %s"
                .formatted(
                        HEX.formatHex(key, 16, 32),
                        HEX.formatHex(decode(parts[2])),
                        write("cipher", decode(parts[3]))));
        String authenticated = HEX.formatHex(parts[0].getBytes(StandardCharsets.US_ASCII))
                + HEX.formatHex(decode(parts[2]))
                + HEX.formatHex(decode(parts[3]))
                + HEX.toHexDigits(8L * parts[0].length());
        byte[] tag = output("dgst -sha256 -binary -out OUT -mac HMAC -macopt hexkey:%s %s"
                .formatted(HEX.formatHex(key, 0, 16), write("authenticated", HEX.parseHex(authenticated))));

        assertThat(HEX.formatHex(plain)).isEqualTo(HexMessages.avp(2, E2eSimulation.PASSWORD));
        assertThat(tag).startsWith(decode(parts[4]));
        assertThat(List.of(member(header, "iss"), member(header, "nonce")))
                .containsExactly(
                        E2eSimulation.NAS,
                        HEX.formatHex(DishonestProxy.first(login, DishonestProxy.NONCE)
                                .data()));
        assertThat(net.toHome(login).isSuccess()).isTrue();
    }

    /** RFC 7518 section 4.6.2. */
    private byte[] agreedKey(String header, Path own) throws IOException {
        String p256 = "3059301306072a8648ce3d020106082a8648ce3d03010703420004";
        Path theirs = write(
                "ephemeral",
                HEX.parseHex(p256
                        + HEX.formatHex(decode(member(header, "x")))
                        + HEX.formatHex(decode(member(header, "y")))));
        byte[] secret = output("pkeyutl -derive -peerform DER -out OUT -inkey %s -peerkey %s".formatted(own, theirs));
        String info = "0000000d" + HEX.formatHex("A128CBC-HS256".getBytes(StandardCharsets.US_ASCII)) + "00000000"
                + "00000000" + "00000100";
        return output("kdf -binary -out OUT -keylen 32 -kdfopt digest:SHA256 -kdfopt hexkey:%s -kdfopt hexinfo:%s SSKDF"
                .formatted(HEX.formatHex(secret), info));
    }

    private static String member(String json, String name) {
        return json.replaceFirst(".*\"" + name + "\":\"([^\"]*)\".*", "$1");
    }

    private static byte[] decode(String base64url) {
        return Base64.getUrlDecoder().decode(base64url);
    }
}
