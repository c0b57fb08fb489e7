package org.diameterjca.draft14.wire;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.diameterjca.draft14.config.DraftConfig;
import org.jspecify.annotations.Nullable;

/** Hop-by-hop security for one connection (section 7). Without keys it adds nothing, and demands nothing. */
public final class HopSecurity {
    private static final int NONCE_LENGTH = 16;
    private static final int ICV_AVP_LENGTH = 28;
    private static final int TRANSFORM_AND_KEY = 8;
    private static final int PAYLOAD_HEADER = 10;
    private static final long NTP_TO_UNIX = 2_208_988_800L;

    /** What the connections of a node share. */
    public record Context(
            Clock clock, Duration maxAge, RandomGenerator random, Function<DraftConfig.Key, NonceCache> nonces) {}

    private final Context context;
    private final boolean followsPeer;
    private List<DraftConfig.Key> keys;
    private int sendingKey;
    private int delta;

    /** The side that dialled sends with its first key; the other with the key that it last heard. */
    public HopSecurity(Context context, List<DraftConfig.Key> keys, boolean followsPeer) {
        this.context = context;
        this.keys = keys;
        this.followsPeer = followsPeer;
    }

    public List<DraftConfig.Key> keys() {
        return keys;
    }

    public void useKeys(List<DraftConfig.Key> others) {
        keys = others;
        sendingKey = 0;
    }

    /** Seconds that are added to our Timestamps (section 7.3). */
    public int delta() {
        return delta;
    }

    public void useDelta(int seconds) {
        delta = seconds;
    }

    /** After result 7 in a verified message. False if there is no protection, and so no time. */
    public boolean adoptTimeOf(DraftMessage message) {
        if (!keys.isEmpty()) {
            delta = offsetOf(message);
        }
        return !keys.isEmpty();
    }

    public byte[] seal(DraftMessage message) {
        if (keys.isEmpty()) {
            return message.encode();
        }
        DraftConfig.Key key = keys.get(sendingKey);
        List<DraftAvp> avps = new ArrayList<>();
        List<DraftAvp> run = new ArrayList<>();
        for (DraftAvp avp : message.avps()) {
            if (avp.isHidden()) {
                run.add(avp);
            } else {
                hide(run, key, avps);
                avps.add(avp);
            }
        }
        hide(run, key, avps);
        avps.add(DraftAvp.of(DraftAvpCode.TIMESTAMP, now() + delta));
        DraftAvp nonce = message.with(avps).find(DraftAvpCode.NONCE);
        if (nonce == null) {
            nonce = newNonce();
            avps.add(nonce);
        }
        context.nonces().apply(key).noteOwn(nonce.data());
        ByteBuffer icv = ByteBuffer.allocate(ICV_AVP_LENGTH - DraftAvp.HEADER)
                .putInt(Md5Transforms.TRANSFORM)
                .putInt(key.id());
        avps.add(DraftAvp.of(DraftAvpCode.INTEGRITY_CHECK_VALUE, icv.array()));
        byte[] frame = message.with(avps).encode();
        byte[] digest = Md5Transforms.integrityCheck(key.secret(), frame, frame.length - ICV_AVP_LENGTH);
        System.arraycopy(digest, 0, frame, frame.length - digest.length, digest.length);
        return frame;
    }

    /** Each payload has a Nonce of its own, or two would share their first pad. */
    private void hide(List<DraftAvp> run, DraftConfig.Key key, List<DraftAvp> output) {
        if (run.isEmpty()) {
            return;
        }
        DraftAvp nonce = newNonce();
        byte[] clear = DraftAvp.concatenate(run);
        byte[] cipher = Md5Transforms.hide(key.secret(), nonce.data(), clear);
        output.add(nonce);
        output.add(DraftAvp.of(
                DraftAvpCode.ENCRYPTED_PAYLOAD,
                ByteBuffer.allocate(PAYLOAD_HEADER + cipher.length)
                        .putInt(Md5Transforms.TRANSFORM)
                        .putInt(key.id())
                        .putShort((short) clear.length)
                        .put(cipher)
                        .array()));
        run.clear();
    }

    private DraftAvp newNonce() {
        byte[] nonce = new byte[NONCE_LENGTH];
        context.random().nextBytes(nonce);
        return DraftAvp.of(DraftAvpCode.NONCE, nonce);
    }

    /** Checks the Integrity-Check-Value and the Nonce of a decoded frame. */
    public void verify(DraftMessage message, byte[] frame) throws BadMessageException, MessageRejectException {
        if (keys.isEmpty()) {
            return;
        }
        DraftAvp icv = message.find(DraftAvpCode.INTEGRITY_CHECK_VALUE);
        DraftAvp nonce = message.find(DraftAvpCode.NONCE);
        DraftAvp timestamp = message.find(DraftAvpCode.TIMESTAMP);
        if (icv == null) {
            throw new BadMessageException(DraftDropCause.UNPROTECTED, "it has no Integrity-Check-Value");
        }
        if (nonce == null || timestamp == null || timestamp.data().length != 4) {
            throw new BadMessageException(
                    DraftDropCause.UNPROTECTED, "it has no Nonce and Timestamp before its Integrity-Check-Value");
        }
        DraftConfig.Key key = icv.data().length < TRANSFORM_AND_KEY ? null : keyOf(icv);
        if (key == null) {
            throw new BadMessageException(
                    DraftDropCause.BAD_ICV, "its Integrity-Check-Value names none of the peer's key ids");
        }
        int covered = DraftMessage.HEADER
                + message.avps().stream().mapToInt(DraftAvp::paddedLength).sum()
                - icv.paddedLength();
        byte[] given = Arrays.copyOfRange(icv.data(), TRANSFORM_AND_KEY, icv.data().length);
        if (!MessageDigest.isEqual(Md5Transforms.integrityCheck(key.secret(), frame, covered), given)) {
            throw new BadMessageException(
                    DraftDropCause.BAD_ICV,
                    "its Integrity-Check-Value is wrong for key id " + Integer.toUnsignedString(key.id()));
        }
        context.nonces().apply(key).admit(nonce.data());
        if (followsPeer) {
            sendingKey = keys.indexOf(key);
        }
    }

    /** An answer is bound to its request, so it may also have the time that we have learnt from the peer. */
    public boolean isFresh(DraftMessage verified, boolean isAnswer) {
        if (keys.isEmpty()) {
            return true;
        }
        long offset = offsetOf(verified);
        long limit = context.maxAge().toSeconds();
        return Math.abs(offset) <= limit || (isAnswer && Math.abs(offset - delta) <= limit);
    }

    /** The subtraction wraps as the time does in 2036. */
    private int offsetOf(DraftMessage verified) {
        return ByteBuffer.wrap(Objects.requireNonNull(verified.find(DraftAvpCode.TIMESTAMP))
                                .data())
                        .getInt()
                - now();
    }

    private int now() {
        return (int) (context.clock().instant().getEpochSecond() + NTP_TO_UNIX);
    }

    /** The message without this hop's protection, and with each payload's AVPs in its place. */
    public DraftMessage unseal(DraftMessage verified) throws MessageRejectException {
        List<DraftAvp> avps = new ArrayList<>();
        DraftAvp nonce = null;
        for (DraftAvp avp : verified.avps()) {
            if (avp.is(DraftAvpCode.NONCE)) {
                nonce = avp;
            } else if (avp.is(DraftAvpCode.ENCRYPTED_PAYLOAD)) {
                if (nonce == null) {
                    throw MessageRejectException.missing(DraftAvpCode.NONCE, "A Nonce before Encrypted-Payload");
                }
                reveal(avp, nonce, avps);
            } else if (!avp.isSecurity()) {
                avps.add(avp);
            }
        }
        if (avps.size() > DraftMessage.MAX_AVPS) {
            throw new MessageRejectException(
                    ResultCodeMapping.POOR_REQUEST, "It has over " + DraftMessage.MAX_AVPS + " AVPs");
        }
        return verified.with(avps);
    }

    private void reveal(DraftAvp payload, DraftAvp nonce, List<DraftAvp> output) throws MessageRejectException {
        byte[] data = payload.data();
        DraftConfig.Key key = data.length < PAYLOAD_HEADER ? null : keyOf(payload);
        if (key == null) {
            throw MessageRejectException.invalid(payload, "names none of the peer's key ids");
        }
        int length = Short.toUnsignedInt(ByteBuffer.wrap(data).getShort(TRANSFORM_AND_KEY));
        if (length > data.length - PAYLOAD_HEADER) {
            throw MessageRejectException.invalid(payload, "is shorter than its Decrypted Data Length");
        }
        byte[] clear =
                Md5Transforms.reveal(key.secret(), nonce.data(), Arrays.copyOfRange(data, PAYLOAD_HEADER, data.length));
        ByteBuffer input = ByteBuffer.wrap(clear, 0, length);
        while (input.hasRemaining() && !isPadding(input)) {
            DraftAvp avp;
            try {
                avp = DraftAvp.read(input);
            } catch (BadMessageException malformed) { // whose text would quote the clear text
                throw MessageRejectException.invalid(payload, "doesn't decrypt to AVPs");
            }
            if (avp.isSecurity() || avp.is(DraftAvpCode.COMMAND)) {
                throw MessageRejectException.invalid(payload, "holds an AVP that can't be encrypted");
            }
            output.add(avp.hiddenIf(true));
        }
    }

    /** A sender may count the padding in Decrypted Data Length. */
    private static boolean isPadding(ByteBuffer rest) {
        return rest.remaining() < Md5Transforms.BLOCK && rest.equals(ByteBuffer.allocate(rest.remaining()));
    }

    private DraftConfig.@Nullable Key keyOf(DraftAvp avp) throws MessageRejectException {
        ByteBuffer data = ByteBuffer.wrap(avp.data());
        int transform = data.getInt();
        int id = data.getInt();
        if (transform != Md5Transforms.TRANSFORM) {
            throw new MessageRejectException(
                    ResultCodeMapping.UNSUPPORTED_TRANSFORM,
                    "Transform " + Integer.toUnsignedString(transform) + " is not supported",
                    avp);
        }
        return keys.stream().filter(key -> key.id() == id).findFirst().orElse(null);
    }
}
