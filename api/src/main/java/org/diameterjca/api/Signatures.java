package org.diameterjca.api;

import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The end-to-end signatures of a message, which the adapter has verified. See {@link Message#signatures}. */
public interface Signatures {
    /**
     * Returns the signers' host names in lower case: first the Origin-Host or its first hop, and then each proxy that
     * countersigned.
     */
    List<String> signers();

    /**
     * Returns the AVPs that this host was the first to sign, including decrypted ones. For a host that is not a signer,
     * the list is empty.
     */
    List<Avp> signedBy(String signer);

    /** Returns the first host that signed the AVPs of this definition, or empty if they are absent or unsigned. */
    default Optional<String> signerOf(AvpDefinition<?> definition) {
        return signers().stream()
                .filter(signer -> signedBy(signer).stream().anyMatch(avp -> avp.is(definition)))
                .findFirst();
    }

    /** Returns the time of the first signature, by the signer's own clock and in whole seconds. */
    Instant time();

    /**
     * Returns the signed data with its signatures and certificates, as ASCII text that {@code diameter-cli verify} can
     * check later. Encrypted AVPs remain encrypted in it.
     */
    String evidence();
}
