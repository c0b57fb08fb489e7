package org.diameterjca.radius.codec;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.SharedSecret;

/** Reads and writes the packets exchanged with one partner (RFC 2865 section 3). One thread uses it. */
public final class PacketCodec {
    static final int MAX_LENGTH = 4096;
    public static final int HEADER = 20;

    private static final int AUTHENTICATOR = 4;
    private static final int DIGEST = 16;
    private static final byte[] ZEROS = new byte[DIGEST];

    private final byte[] secret;
    private final boolean requireMessageAuthenticator;
    private final RandomGenerator random;
    private final RadiusDictionary dictionary;
    private final AttributeEncryption encryption;
    private final MessageDigest md5 = AttributeEncryption.md5();
    private final Hmac hmac;
    private final ByteBuffer scratch = ByteBuffer.allocate(MAX_LENGTH);

    public PacketCodec(
            SharedSecret secret,
            boolean requireMessageAuthenticator,
            RandomGenerator random,
            RadiusDictionary dictionary) {
        this.secret = secret.octets();
        this.requireMessageAuthenticator = requireMessageAuthenticator;
        this.random = random;
        this.encryption = new AttributeEncryption(this.secret, random, dictionary);
        this.dictionary = dictionary;
        this.hmac = new Hmac(this.secret);
    }

    /** Checks that the datagram holds a whole packet, which the two methods after this one assume. */
    public static PacketCode codeOf(byte[] datagram) throws PacketDroppedException {
        if (datagram.length < HEADER
                || lengthOf(datagram) < HEADER
                || lengthOf(datagram) > Math.min(datagram.length, MAX_LENGTH)) {
            throw new PacketDroppedException(
                    RadiusDropCause.MALFORMED,
                    "its Length doesn't fit its " + datagram.length + " octets, or is not from " + HEADER + " to "
                            + MAX_LENGTH);
        }
        return PacketCode.of(datagram[0] & 0xff);
    }

    public static int identifierOf(byte[] packet) {
        return packet[1] & 0xff;
    }

    public static byte[] authenticatorOf(byte[] packet) {
        return Arrays.copyOfRange(packet, AUTHENTICATOR, HEADER);
    }

    private static int lengthOf(byte[] packet) {
        return (packet[2] & 0xff) << 8 | (packet[3] & 0xff);
    }

    public Packet readRequest(byte[] datagram) throws PacketDroppedException {
        return read(datagram, codeOf(datagram).hasRandomAuthenticator() ? authenticatorOf(datagram) : ZEROS);
    }

    public Packet readReply(byte[] datagram, byte[] request) throws PacketDroppedException {
        // Any reply to Status-Server shows that the server is alive (RFC 5997 section 4.1).
        boolean status =
                codeOf(request) == PacketCode.STATUS_SERVER && !codeOf(datagram).isRequest();
        if (!status && !codeOf(datagram).answers(codeOf(request))) {
            throw new PacketDroppedException(
                    RadiusDropCause.UNEXPECTED, codeOf(datagram) + " is not a valid reply to " + codeOf(request));
        }
        return read(datagram, authenticatorOf(request));
    }

    private Packet read(byte[] datagram, byte[] vector) throws PacketDroppedException {
        PacketCode code = codeOf(datagram);
        byte[] packet = Arrays.copyOf(datagram, lengthOf(datagram));
        System.arraycopy(vector, 0, packet, AUTHENTICATOR, DIGEST);
        if (!code.hasRandomAuthenticator() && !MessageDigest.isEqual(digest(packet), authenticatorOf(datagram))) {
            throw new PacketDroppedException(
                    RadiusDropCause.BAD_AUTHENTICATOR, "its authenticator is wrong; the secrets may differ");
        }
        List<Attribute> attributes = new ArrayList<>();
        int signature = -1;
        for (int at = HEADER; at < packet.length; at += packet[at + 1] & 0xff) {
            if (!fits(packet, at, packet.length)) {
                throw new PacketDroppedException(
                        RadiusDropCause.MALFORMED, "the attribute at octet " + at + " has a wrong length");
            }
            int type = packet[at] & 0xff;
            int end = at + (packet[at + 1] & 0xff);
            if (type == AttributeType.MESSAGE_AUTHENTICATOR) {
                if (signature >= 0 || end != at + 2 + DIGEST) {
                    throw new PacketDroppedException(
                            RadiusDropCause.MALFORMED, "its Message-Authenticator is repeated, or has a wrong length");
                }
                signature = at + 2;
            } else if (type == AttributeType.VENDOR_SPECIFIC) {
                attributes.addAll(VendorSpecific.read(Arrays.copyOfRange(packet, at + 2, end), dictionary));
            } else {
                attributes.add(Attribute.of(type, Arrays.copyOfRange(packet, at + 2, end)));
            }
        }
        Packet read = new Packet(code, attributes);
        checkSignature(read, packet, signature);
        Fragments.join(attributes, dictionary);
        for (int i = 0; i < attributes.size(); i++) {
            attributes.set(i, reveal(code, attributes.get(i), vector));
        }
        return read;
    }

    /** A client's request is served without a value that can't be decrypted. A server's grant would be incomplete. */
    private Attribute reveal(PacketCode code, Attribute hidden, byte[] vector) throws PacketDroppedException {
        try {
            return encryption.reveal(hidden, vector);
        } catch (PacketDroppedException undecryptable) {
            if (code == PacketCode.ACCESS_REQUEST || code == PacketCode.ACCOUNTING_REQUEST) {
                return hidden.withValue(new byte[0]);
            }
            throw undecryptable;
        }
    }

    private static boolean fits(byte[] packet, int at, int end) {
        return at + 2 <= end && (packet[at + 1] & 0xff) >= 2 && at + (packet[at + 1] & 0xff) <= end;
    }

    /** No setting waives it for EAP (RFC 3579 section 3.2) or Status-Server (RFC 5997 section 3). */
    private void checkSignature(Packet read, byte[] packet, int signature) throws PacketDroppedException {
        PacketCode code = read.code();
        if (signature < 0) {
            if (code == PacketCode.STATUS_SERVER
                    || (code.isAccess() && (requireMessageAuthenticator || read.has(AttributeType.EAP_MESSAGE)))) {
                throw new PacketDroppedException(
                        RadiusDropCause.NO_MESSAGE_AUTHENTICATOR,
                        "it has no Message-Authenticator; see requireMessageAuthenticator");
            }
            return;
        }
        byte[] given = Arrays.copyOfRange(packet, signature, signature + DIGEST);
        Arrays.fill(packet, signature, signature + DIGEST, (byte) 0);
        boolean right = MessageDigest.isEqual(hmac.of(packet), given);
        if (!right && code == PacketCode.ACCOUNTING_RESPONSE) {
            // No RFC says how to sign it. Some use the request's authenticator, and FreeRADIUS uses zeros.
            System.arraycopy(ZEROS, 0, packet, AUTHENTICATOR, DIGEST);
            right = MessageDigest.isEqual(hmac.of(packet), given);
        }
        if (!right) {
            throw new PacketDroppedException(
                    RadiusDropCause.BAD_AUTHENTICATOR, "its Message-Authenticator is wrong; the secrets may differ");
        }
    }

    /** Throws an {@link InvalidMessageException} for what doesn't fit, as does {@link #writeReply}. */
    public byte[] writeRequest(Packet request, int identifier) {
        byte[] vector = new byte[DIGEST];
        if (request.code().hasRandomAuthenticator()) {
            random.nextBytes(vector);
        }
        return write(request, identifier, vector);
    }

    public byte[] writeReply(Packet reply, byte[] request) {
        return write(reply, identifierOf(request), authenticatorOf(request));
    }

    /**
     * Message-Authenticator comes first, where no chosen prefix can forge an MD5 collision (CVE-2024-3596). An
     * accounting packet has none (RFC 2869 section 5.19): partners verify it there in different ways, and drop a packet
     * that fails, as radsecproxy 1.9 does.
     */
    private byte[] write(Packet content, int identifier, byte[] vector) {
        boolean signed =
                content.code() != PacketCode.ACCOUNTING_REQUEST && content.code() != PacketCode.ACCOUNTING_RESPONSE;
        scratch.clear()
                .put((byte) content.code().number)
                .put((byte) identifier)
                .putShort((short) 0)
                .put(vector);
        if (signed) {
            scratch.put((byte) AttributeType.MESSAGE_AUTHENTICATOR)
                    .put((byte) (2 + DIGEST))
                    .put(ZEROS);
        }
        for (Attribute attribute : content.attributes()) {
            put(attribute.withValue(encryption.hide(attribute, vector)));
        }
        byte[] packet =
                Arrays.copyOf(scratch.putShort(2, (short) scratch.position()).array(), scratch.position());
        if (signed) {
            System.arraycopy(hmac.of(packet), 0, packet, HEADER + 2, DIGEST);
        }
        if (!content.code().hasRandomAuthenticator()) {
            System.arraycopy(digest(packet), 0, packet, AUTHENTICATOR, DIGEST);
        }
        return packet;
    }

    private void put(Attribute hidden) {
        int wrapping = hidden.vendor == 0 ? 0 : VendorSpecific.overheadOf(hidden, dictionary);
        int room = Attribute.MAX_VALUE - wrapping;
        for (Attribute attribute : Fragments.split(hidden, room, dictionary)) {
            int length = attribute.value.length;
            if (length > room) {
                throw new InvalidMessageException(
                        ResultCode.INVALID_AVP_LENGTH,
                        attribute + " would have " + length + " octets, over the limit of " + room);
            }
            if (2 + wrapping + length > scratch.remaining()) {
                throw new InvalidMessageException(
                        ResultCode.UNABLE_TO_COMPLY,
                        "The RADIUS packet would be over the limit of " + MAX_LENGTH + " octets");
            }
            scratch.put((byte) (attribute.vendor == 0 ? attribute.type : AttributeType.VENDOR_SPECIFIC))
                    .put((byte) (2 + wrapping + length));
            if (attribute.vendor == 0) {
                scratch.put(attribute.value);
            } else {
                VendorSpecific.write(attribute, dictionary, scratch);
            }
        }
    }

    private byte[] digest(byte[] packet) {
        md5.update(packet);
        return md5.digest(secret);
    }
}
