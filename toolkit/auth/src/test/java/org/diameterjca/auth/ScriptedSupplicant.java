package org.diameterjca.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.tls.CertificateRequest;
import org.bouncycastle.tls.DefaultTlsClient;
import org.bouncycastle.tls.ProtocolVersion;
import org.bouncycastle.tls.TlsAuthentication;
import org.bouncycastle.tls.TlsClientProtocol;
import org.bouncycastle.tls.TlsCredentials;
import org.bouncycastle.tls.TlsServerCertificate;
import org.bouncycastle.tls.crypto.impl.bc.BcTlsCrypto;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.eap.DiameterEapAnswer;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.wire.EapPacket;
import org.diameterjca.auth.wire.Octets;

/** A supplicant and its NAS, which send whatever a test says, also in a tunnel. It has no certificate. */
final class ScriptedSupplicant {
    static final Accounts USERS =
            name -> Optional.of(Account.of(Credential.cleartext("secret"))).filter(any -> name.equals("alice"));

    final TestSession session = new TestSession();
    final List<Integer> requestLengths = new ArrayList<>();

    Authenticator server;
    long mtu = 1400;
    Outcome<DiameterEapAnswer.Builder> outcome;
    byte[] request = new byte[2];

    /** The MSK of PEAP's tunnel, under TLS 1.3. */
    byte[] tunnelKey;

    private final TlsClientProtocol tls = new TlsClientProtocol();
    private int type;

    ScriptedSupplicant(Authenticator server) {
        this.server = server;
    }

    void sendRaw(byte[] packet) {
        outcome = server.check(
                DiameterEapRequest.builder().eapPayload(packet).framedMtu(mtu).build(), session, USERS);
        Answer answer = outcome.answer().build();
        request = answer.find(Avps.EAP_PAYLOAD).orElseGet(() -> answer.get(Avps.EAP_REISSUED_PAYLOAD));
        requestLengths.add(request.length);
        session.round(isChallenged() ? session.round() + 1 : 0);
    }

    boolean isChallenged() {
        return request[0] == EapPacket.REQUEST;
    }

    void send(int eapType, byte[] data) {
        sendRaw(new EapPacket(EapPacket.RESPONSE, request[1], eapType, data).encode());
    }

    /** Goes as far as the method's first request. */
    ScriptedSupplicant choose(Method method) {
        type = method.eapType();
        send(EapPacket.IDENTITY, "anonymous".getBytes(UTF_8));
        if (request[4] != type) {
            send(EapPacket.NAK, Octets.of(type));
        }
        return this;
    }

    /** Sends the ClientHello, and takes the server's answer. */
    ScriptedSupplicant hello(boolean tls13) throws IOException {
        tls.connect(new Client(tls13));
        exchange();
        return this;
    }

    /** Completes the handshake, and returns what the server then says in the tunnel. */
    byte[] handshake(boolean tls13) throws IOException {
        hello(tls13);
        byte[] data = exchange();
        return tls13 || type == Method.EAP_TTLS.eapType() || !isChallenged() ? data : exchange();
    }

    byte[] say(byte[] data) throws IOException {
        tls.writeApplicationData(data, 0, data.length);
        return exchange();
    }

    /** Sends what TLS has waiting, in fragments of 100 octets, and returns the data of the server's next message. */
    byte[] exchange() throws IOException {
        do {
            byte[] piece = new byte[Math.min(100, tls.getAvailableOutputBytes())];
            tls.readOutput(piece, 0, piece.length);
            send(type, Octets.concat(Octets.of(tls.getAvailableOutputBytes() > 0 ? 0x40 : 0), piece));
        } while (tls.getAvailableOutputBytes() > 0 && isChallenged());
        while (isChallenged()) {
            tls.offerInput(Arrays.copyOfRange(request, (request[5] & 0x80) == 0 ? 6 : 10, request.length));
            if ((request[5] & 0x40) == 0) {
                break;
            }
            send(type, new byte[1]);
        }
        byte[] data = new byte[tls.getAvailableInputBytes()];
        tls.readInput(data, 0, data.length);
        return data;
    }

    private final class Client extends DefaultTlsClient implements TlsAuthentication {
        private final boolean tls13;

        Client(boolean tls13) {
            super(new BcTlsCrypto());
            this.tls13 = tls13;
        }

        @Override
        protected ProtocolVersion[] getSupportedVersions() {
            return (tls13 ? ProtocolVersion.TLSv13 : ProtocolVersion.TLSv12).only();
        }

        @Override
        public TlsAuthentication getAuthentication() {
            return this;
        }

        @Override
        public void notifyServerCertificate(TlsServerCertificate certificate) {}

        @Override
        public TlsCredentials getClientCredentials(CertificateRequest asked) {
            return null;
        }

        @Override
        public void notifyHandshakeComplete() {
            tunnelKey = tls13
                    ? Arrays.copyOf(
                            context.exportKeyingMaterial("EXPORTER_EAP_TLS_Key_Material", Octets.of(type), 128), 64)
                    : null;
        }
    }
}
