package org.diameterjca.cli.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.auth.Account;
import org.diameterjca.auth.Authenticator;
import org.diameterjca.auth.Method;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.tls.EapCertificates;
import org.diameterjca.auth.tls.TestAuthority;
import org.diameterjca.auth.wire.Cryptobinding;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.MalformedException;
import org.diameterjca.auth.wire.Octets;
import org.diameterjca.auth.wire.PeapTlvs;
import org.diameterjca.auth.wire.TtlsAvps;

/** The ways into the parsers of the library for logins, and their samples. */
final class AuthParsers {
    private static final Account ALICE = Account.of(Credential.cleartext("secret"));
    private static final Authenticator SERVER = newServer();

    private AuthParsers() {}

    private static Authenticator newServer() {
        try {
            Path file = Files.write(
                    Files.createTempFile("eap", ".pem"), certificates().get(0));
            EapCertificates certificates =
                    EapCertificates.builder(file).trust(file).read();
            file.toFile().deleteOnExit();
            return Authenticator.builder()
                    .certificates(certificates)
                    .maxHandshakes(10)
                    .eapMethods(Stream.of(Method.values()).filter(Method::isEap).toArray(Method[]::new))
                    .build();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<byte[]> certificates() throws IOException {
        TestAuthority authority = new TestAuthority("CA", Instant.now());
        return Samples.texts(authority.issue("aaa.example.com", Duration.ofDays(1)) + authority.revocationList());
    }

    /** The input is a type and its data. They answer the first request of that method. */
    static void eapResponse(byte[] input) throws MalformedException {
        TestSession session = new TestSession();
        byte[] type = Arrays.copyOf(input, 1);
        int id = 0;
        Outcome<DiameterEapAnswer.Builder> outcome = null;
        for (byte[] response :
                List.of("\1alice".getBytes(UTF_8), Octets.concat(Octets.of(EapPacket.NAK), type), input)) {
            byte[] packet = Octets.concat(
                    Octets.of(EapPacket.RESPONSE, id++, (4 + response.length) >> 8, 4 + response.length), response);
            outcome = SERVER.check(
                    DiameterEapRequest.builder().eapPayload(packet).build(),
                    session.round(id - 1),
                    name -> Optional.of(ALICE));
            outcome.answer().build();
            if (outcome.reason().isPresent()) {
                throw new MalformedException(outcome.explanation());
            }
        }
        if (outcome.isAccepted() && !Arrays.equals(input, "\6secret".getBytes(UTF_8))) {
            throw new AssertionError("It is accepted without the password");
        }
    }

    static List<byte[]> eapResponses() throws GeneralSecurityException, IOException {
        SSLContext context = SSLContext.getInstance("TLS");
        SecureRandom seeded = SecureRandom.getInstance("SHA1PRNG");
        seeded.setSeed(1);
        context.init(null, null, seeded);
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        ByteBuffer records = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
        engine.wrap(ByteBuffer.allocate(0), records);
        byte[] hello = Arrays.copyOf(records.array(), records.position());
        return List.of(
                Octets.concat(Octets.of(25, 0x80, 0, 0, hello.length >> 8, hello.length), hello),
                Octets.of(13, 0xc0, 0, 0, 1, 0, 22, 3, 1),
                Octets.concat(Octets.of(4, 16), new byte[16]),
                "\6secret".getBytes(UTF_8),
                Octets.concat(Octets.of(26, 2, 1, 0, 55, 49), new byte[50]));
    }

    static List<byte[]> eapPackets() {
        return List.of(new EapPacket(EapPacket.RESPONSE, 1, EapPacket.IDENTITY, "alice".getBytes(UTF_8)).encode());
    }

    static List<byte[]> ttlsAvps() {
        return List.of(Octets.concat(
                TtlsAvps.encode(TtlsAvps.Name.USER_NAME, "alice".getBytes(UTF_8)),
                TtlsAvps.encode(TtlsAvps.Name.MS_CHAP_CHALLENGE, new byte[16])));
    }

    static List<byte[]> peapTlvs() {
        return List.of(Octets.concat(
                PeapTlvs.result(true),
                new Cryptobinding(new byte[64], new byte[0]).tlv(Cryptobinding.RESPONSE, new byte[32])));
    }

    static void readPeapTlvs(byte[] input) throws MalformedException {
        PeapTlvs.parse(input).cryptobinding().ifPresent(new Cryptobinding(new byte[64], new byte[0])::isValidResponse);
    }

    /** The input is an item, a bar and a value. A value that is taken must also be usable. */
    static void credential(String input) {
        String[] parts = (input + "|").split("\\|", -1);
        Credential credential = Credential.ofItem(parts[0], parts[1]);
        if (credential.cost() <= 2500
                && credential.matches("not the password".getBytes(UTF_8))
                && credential.asCleartext().isEmpty()) {
            throw new AssertionError("A wrong password matches");
        }
    }

    static List<byte[]> credentials() throws IOException {
        return Files.readAllLines(Path.of("../../toolkit/auth/src/test/resources/hashes.csv")).stream()
                .skip(1)
                .map(line -> line.substring(0, line.lastIndexOf('|')).getBytes(UTF_8))
                .toList();
    }
}
