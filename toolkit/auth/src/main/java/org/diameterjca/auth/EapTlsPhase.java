package org.diameterjca.auth;

import java.util.List;
import org.diameterjca.auth.tls.TlsTunnel;
import org.diameterjca.auth.wire.MalformedException;

/** The end of EAP-TLS, in which the client's certificate names the user. */
final class EapTlsPhase implements TlsMethod.Phase2 {
    private final String identity;
    private boolean indicated;

    EapTlsPhase(String identity) {
        this.identity = identity;
    }

    @Override
    public Step next(byte[] data, int nextId, TlsTunnel tunnel, Verifier verifier) throws MalformedException {
        if (data.length > 0) {
            throw new MalformedException("EAP-TLS carries no application data");
        }
        // The identity is only a claim (RFC 5216 section 2.2). Windows writes a machine's as host/NAME.
        List<String> names = tunnel.clientNames();
        String name = names.stream()
                .filter(each -> each.equalsIgnoreCase(identity) || ("host/" + each).equalsIgnoreCase(identity))
                .findFirst()
                .or(() -> names.stream().findFirst())
                .orElse(null);
        if (name == null) {
            return new Step.Failure(identity, Reason.BAD_CERTIFICATE, "the certificate contains no user name");
        }
        Step step = verifier.certified(name);
        if (!(step instanceof Step.Success)) {
            return step;
        }
        if (tunnel.isTls13() && !indicated) {
            indicated = true;
            return new Step.Ask(new byte[1]); // the protected success indication (RFC 9190 section 2.5)
        }
        return new Step.Success(
                name,
                Method.EAP_TLS,
                tunnel.msk(),
                tunnel.sessionId(),
                tunnel.clientCertificate().orElseThrow());
    }
}
