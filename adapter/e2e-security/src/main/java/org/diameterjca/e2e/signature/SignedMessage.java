package org.diameterjca.e2e.signature;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.AvpLists;
import org.diameterjca.e2e.keys.AvpOctets;
import org.diameterjca.e2e.keys.Credential;

/** A message taken apart by its signatures. Nothing here is verified. */
public final class SignedMessage {
    static final int MAX_SIGNATURES = 8;
    static final int NONCE_OCTETS = 16;

    /** Keeps a signature from serving any other protocol that has the same key. */
    private static final byte[] LABEL = "Diameter secure proxying 1\0".getBytes(StandardCharsets.US_ASCII);

    private final Message message;
    private final SecureAvps codes;
    private final List<SignedSection> sections = new ArrayList<>();
    private final List<Avp> covered = new ArrayList<>();
    private final List<Avp> unsigned = new ArrayList<>();

    /** Throws an {@link InvalidMessageException} unless there is a signature, and each can be read. */
    public SignedMessage(Message message, SecureAvps codes) {
        this.message = message;
        this.codes = codes;
        int start = 0;
        for (Avp avp : message.avps()) {
            if (avp.is(codes.signature)) {
                if (sections.size() == MAX_SIGNATURES) {
                    throw E2eFaults.invalid("There are more than " + MAX_SIGNATURES + " signatures");
                }
                sections.add(SignedSection.read(avp, covered.subList(start, covered.size()), covered.size()));
                start = covered.size() + 1;
            }
            (avp.isProtected() || avp.is(codes.signature) ? covered : unsigned).add(avp);
        }
        if (sections.isEmpty()) {
            throw E2eFaults.missing("There is no Digital-Signature");
        }
        if (start < covered.size()) {
            Avp stray = covered.get(start);
            throw E2eFaults.notAllowed(stray, codes.nameOf(stray) + " has the P bit, but no signature follows it");
        }
    }

    /** What a signature with this preamble is made over. */
    static byte[] signedOctets(Message header, List<Avp> covered, byte[] preamble) {
        byte[] avps = AvpLists.encode(covered);
        return ByteBuffer.allocate(LABEL.length + 12 + preamble.length + avps.length)
                .put(LABEL)
                .putInt((header instanceof Request ? 0x80000000 : 0) | header.commandCode())
                .putInt((int) header.applicationId())
                .putInt(header.endToEndId())
                .put(preamble)
                .put(avps)
                .array();
    }

    byte[] signedOctets(SignedSection section) {
        return signedOctets(
                message,
                covered.subList(0, section.end()),
                SignedSection.preamble(section.transform(), section.keyId(), section.signer()));
    }

    /** Names a request, whichever proxies have countersigned it. */
    public byte[] digest() {
        return AvpOctets.sha256(signedOctets(first()));
    }

    Message message() {
        return message;
    }

    List<SignedSection> sections() {
        return sections;
    }

    public SignedSection first() {
        return sections.get(0);
    }

    public SignedSection last() {
        return sections.get(sections.size() - 1);
    }

    /** The protected AVPs and the signatures. */
    List<Avp> covered() {
        return covered;
    }

    List<Avp> unsigned() {
        return unsigned;
    }

    List<String> nextHops(SignedSection section) {
        return section.avps().getAll(codes.nextHop).stream()
                .map(host -> host.toLowerCase(Locale.ROOT))
                .toList();
    }

    public Instant timestamp() {
        return only(codes.timestamp);
    }

    public byte[] nonce() {
        byte[] nonce = only(codes.nonce);
        if (nonce.length != NONCE_OCTETS) {
            throw E2eFaults.invalid("A Nonce has " + NONCE_OCTETS + " octets, not " + nonce.length);
        }
        return nonce;
    }

    /** The value of an AVP that the first signer must have signed exactly once. */
    public <T> T only(AvpDefinition<T> definition) {
        List<T> values = first().avps().getAll(definition);
        if (values.size() != 1) {
            throw E2eFaults.missing(
                    first().signer() + " must sign one " + definition.name() + ", not " + values.size());
        }
        return values.get(0);
    }

    /** Each signer must be the one before's Next-Hop (draft section 4.2). */
    void checkPath() {
        for (int i = 1; i < sections.size(); i++) {
            checkNextHop(sections.get(i - 1), sections.get(i).signer());
        }
    }

    void checkNextHop(SignedSection section, String host) {
        List<String> named = nextHops(section);
        if (!named.contains(host)) {
            throw E2eFaults.untrusted("The Next-Hop of " + section.signer() + " is "
                    + named.stream().limit(MAX_SIGNATURES).toList() + ", not " + host);
        }
    }

    void checkSignature(SignedSection section, Credential credential) {
        if (!section.transform().verifies(credential.key(), signedOctets(section), section.value())) {
            throw E2eFaults.invalid("The signature of " + section.signer()
                    + " doesn't match: something that it covers has been changed");
        }
    }
}
