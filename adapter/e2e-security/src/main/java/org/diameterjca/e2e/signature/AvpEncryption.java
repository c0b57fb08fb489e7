package org.diameterjca.e2e.signature;

import java.security.PrivateKey;
import java.util.HexFormat;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.core.support.AvpLists;
import org.diameterjca.e2e.keys.Credential;
import org.diameterjca.e2e.keys.OwnKeys;
import org.diameterjca.e2e.keys.SignatureAlgorithm;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwe.ContentEncryptionAlgorithmIdentifiers;
import org.jose4j.jwe.JsonWebEncryption;
import org.jose4j.jwe.KeyManagementAlgorithmIdentifiers;
import org.jose4j.lang.JoseException;

/**
 * Encrypts AVPs as a compact JWE (RFC 7516). Its header names the signer and the nonce of its message, so that a proxy
 * can't move a password into a request of its own.
 */
final class AvpEncryption {
    private static final int MAX_ENVELOPES = 16;
    private static final int MAX_HEADER = 1024;
    private static final String CONTENT = ContentEncryptionAlgorithmIdentifiers.AES_128_CBC_HMAC_SHA_256;
    private static final String FOR_EC = KeyManagementAlgorithmIdentifiers.ECDH_ES;
    private static final String FOR_RSA = KeyManagementAlgorithmIdentifiers.RSA_OAEP_256;
    private static final String SIGNER = "iss";
    private static final String NONCE = "nonce";
    private static final HexFormat HEX = HexFormat.of();

    private AvpEncryption() {}

    static String seal(List<Avp> avps, Credential recipient, String signer, byte[] nonce) {
        JsonWebEncryption envelope = new JsonWebEncryption();
        envelope.setAlgorithmHeaderValue(recipient.transform() == SignatureAlgorithm.RSA_PSS ? FOR_RSA : FOR_EC);
        envelope.setEncryptionMethodHeaderParameter(CONTENT);
        envelope.setKeyIdHeaderValue(HEX.toHexDigits(recipient.keyId()));
        envelope.setHeader(SIGNER, signer);
        envelope.setHeader(NONCE, HEX.formatHex(nonce));
        envelope.setKey(recipient.key());
        envelope.setPlaintext(AvpLists.encode(avps));
        try {
            return envelope.getCompactSerialization();
        } catch (JoseException e) {
            throw new IllegalStateException("This JVM can't encrypt", e);
        }
    }

    /** The AVPs in the envelope that is for one of our keys. None if the message has no envelope. */
    static List<Avp> open(SignedMessage signed, SecureAvps codes, OwnKeys keys) {
        List<String> texts = signed.first().avps().getAll(codes.envelope);
        if (texts.isEmpty()) {
            return List.of();
        }
        if (texts.size() > MAX_ENVELOPES) {
            throw E2eFaults.invalid("There are more than " + MAX_ENVELOPES + " envelopes");
        }
        try {
            for (String text : texts) {
                JsonWebEncryption envelope = parse(text);
                String keyId = String.valueOf(envelope.getKeyIdHeaderValue());
                PrivateKey key = keyId.matches("[0-9a-f]{16}")
                        ? keys.decryptionKey(HexFormat.fromHexDigitsToLong(keyId))
                                .orElse(null)
                        : null;
                if (key != null) {
                    checkBinding(envelope, signed);
                    envelope.setKey(key);
                    return contents(envelope.getPlaintextBytes(), codes);
                }
            }
        } catch (InvalidMessageException fault) {
            throw fault;
        } catch (JoseException | RuntimeException e) {
            throw E2eFaults.invalid("The Envelope can't be opened"); // the cause would help to guess its content
        }
        throw E2eFaults.invalid("No Envelope is for a key of this node");
    }

    private static JsonWebEncryption parse(String text) throws JoseException {
        if (text.indexOf('.') > MAX_HEADER) {
            throw new JoseException("The header is too long");
        }
        JsonWebEncryption envelope = new JsonWebEncryption();
        envelope.setAlgorithmConstraints(
                new AlgorithmConstraints(AlgorithmConstraints.ConstraintType.PERMIT, FOR_EC, FOR_RSA));
        envelope.setContentEncryptionAlgorithmConstraints(
                new AlgorithmConstraints(AlgorithmConstraints.ConstraintType.PERMIT, CONTENT));
        envelope.setCompactSerialization(text);
        if (envelope.getObjectHeader("zip") != null) {
            throw new JoseException("It is compressed");
        }
        return envelope;
    }

    private static void checkBinding(JsonWebEncryption envelope, SignedMessage signed) {
        if (!signed.first().signer().equals(envelope.getHeader(SIGNER))
                || !HEX.formatHex(signed.nonce()).equals(envelope.getHeader(NONCE))) {
            throw E2eFaults.invalid("The Envelope was made for another message");
        }
    }

    /** What was checked in the clear must not come a second time from within. */
    private static List<Avp> contents(byte[] octets, SecureAvps codes) {
        List<Avp> avps;
        try {
            avps = AvpLists.decode(octets);
        } catch (InvalidMessageException e) {
            throw E2eFaults.invalid("The Envelope holds no AVPs");
        }
        for (Avp avp : avps) {
            if (codes.includes(avp)
                    || SignatureCoverage.belongsToAgents(avp)
                    || SignatureCoverage.isEssential(avp)
                    || avp.is(Avps.DESTINATION_HOST)) {
                throw E2eFaults.notAllowed(avp, codes.nameOf(avp) + " may not be encrypted");
            }
        }
        return avps;
    }
}
