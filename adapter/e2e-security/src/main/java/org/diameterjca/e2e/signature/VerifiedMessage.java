package org.diameterjca.e2e.signature;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Signatures;
import org.diameterjca.e2e.keys.AvpOctets;
import org.diameterjca.e2e.keys.Credential;
import org.diameterjca.e2e.keys.OwnKeys;

/**
 * A message whose signatures are right.
 *
 * @param credentials one for each signature
 * @param decrypted what its envelope held, if that has been opened
 */
public record VerifiedMessage(SignedMessage signed, SecureAvps codes, List<Credential> credentials, List<Avp> decrypted)
        implements Signatures {

    public VerifiedMessage opened(OwnKeys keys) {
        return new VerifiedMessage(signed, codes, credentials, AvpEncryption.open(signed, codes, keys));
    }

    /**
     * The AVPs as if there had been no protection. An unsigned Destination-Host is left out: it could lead the
     * decrypted ones to the proxy that added it.
     */
    public List<Avp> plainAvps() {
        List<Avp> avps = new ArrayList<>(codes.allBut(signed.message().avps()));
        avps.removeIf(avp -> avp.is(Avps.DESTINATION_HOST) && !avp.isProtected());
        avps.addAll(decrypted);
        return AvpOctets.unprotected(avps);
    }

    @Override
    public List<String> signers() {
        return signed.sections().stream().map(SignedSection::signer).toList();
    }

    @Override
    public List<Avp> signedBy(String signer) {
        List<Avp> avps = new ArrayList<>();
        signed.sections().stream()
                .filter(section -> section.signer().equalsIgnoreCase(signer))
                .forEach(section -> avps.addAll(codes.allBut(section.avps().avps())));
        if (signed.first().signer().equalsIgnoreCase(signer)) {
            avps.addAll(decrypted);
        }
        return AvpOctets.unprotected(avps);
    }

    @Override
    public Instant time() {
        return signed.timestamp();
    }

    @Override
    public String evidence() {
        return Evidence.write(this);
    }

    @Override
    public String toString() {
        return "signed by " + signers();
    }
}
