package org.diameterjca.radius.codec;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusAttribute.Encryption;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** The encryption of passwords and keys with a shared secret. One thread uses it. */
public final class AttributeEncryption {
    private static final int BLOCK = 16;
    private static final int MAX_PASSWORD = 128;
    private static final int MAX_SALTED = 255;
    private static final int SALT = 2;
    private static final int CHAP_MPPE_KEYS = 24;

    private final byte[] secret;
    private final RadiusDictionary dictionary;
    private final MessageDigest md5 = md5();
    private int lastSalt;

    public AttributeEncryption(byte[] secret, RandomGenerator random, RadiusDictionary dictionary) {
        this.dictionary = dictionary;
        this.secret = secret;
        this.lastSalt = random.nextInt();
    }

    public static MessageDigest md5() {
        try {
            return MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("RADIUS needs MD5, which this JVM doesn't offer", e);
        }
    }

    /** The value as it goes on the wire. The vector is the request's authenticator. */
    public byte[] hide(Attribute attribute, byte[] vector) {
        RadiusAttribute definition = encryptedPartOf(attribute);
        if (definition == null) {
            return attribute.value;
        }
        byte[] value = onlyValueOf(definition, attribute)
                .orElseThrow(() -> new InvalidMessageException(
                        ResultCode.INVALID_AVP_VALUE,
                        definition + " is encrypted, so it needs an attribute of its own"));
        int limit = definition.encryption() == Encryption.ASCEND ? BLOCK : MAX_PASSWORD;
        if (definition.encryption() != Encryption.TUNNEL_PASSWORD && value.length > limit) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_LENGTH, attribute + " is over the limit of " + limit + " octets");
        }
        return definition.wrap(
                switch (definition.encryption()) {
                    case TUNNEL_PASSWORD -> hideSalted(attribute, value, definition.hasTag() ? 1 : 0, vector);
                    case ASCEND -> ascend(value, vector);
                    default -> chain(padded(value), vector, true);
                });
    }

    /** RFC 2868 section 3.5 and RFC 2548 section 2.4.2. {@code tag} is the number of octets that stay in the clear. */
    private byte[] hideSalted(Attribute attribute, byte[] value, int tag, byte[] vector) {
        if (value.length - tag > MAX_SALTED) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_LENGTH, attribute + " is over the limit of " + MAX_SALTED + " octets");
        }
        // A count keeps the salts of a packet apart.
        byte[] salt = ByteBuffer.allocate(SALT)
                .putShort((short) (++lastSalt | 0x8000))
                .array();
        byte[] plain = Arrays.copyOfRange(value, Math.min(tag, value.length), value.length);
        byte[] counted = concat(new byte[] {(byte) plain.length}, plain);
        return concat(concat(Arrays.copyOf(value, tag), salt), chain(padded(counted), concat(vector, salt), true));
    }

    Attribute reveal(Attribute hidden, byte[] vector) throws PacketDroppedException {
        RadiusAttribute definition = encryptedPartOf(hidden);
        if (definition == null) {
            return hidden;
        }
        byte[] value = onlyValueOf(definition, hidden).orElseThrow(() -> undecryptable(hidden));
        byte[] plain = switch (definition.encryption()) {
            case TUNNEL_PASSWORD -> revealSalted(hidden, value, definition.hasTag() ? 1 : 0, vector);
            case ASCEND -> withoutPadding(ascend(value, vector));
            // Some clients don't pad a password to whole blocks, and FreeRADIUS reads theirs.
            default -> Arrays.copyOf(chain(padded(value), vector, false), value.length);
        };
        if (hidden.isMicrosoft(AttributeType.MS_CHAP_MPPE_KEYS)) {
            return hidden.withValue(Arrays.copyOf(plain, Math.min(CHAP_MPPE_KEYS, plain.length)));
        }
        if (definition.encryption() == Encryption.USER_PASSWORD) {
            plain = Arrays.copyOf(
                    plain,
                    Math.max(withoutPadding(plain).length, definition.type().minLength()));
        }
        return hidden.withValue(definition.wrap(plain));
    }

    private byte[] revealSalted(Attribute hidden, byte[] value, int tag, byte[] vector) throws PacketDroppedException {
        int length = value.length - tag - SALT;
        if (length < BLOCK || length % BLOCK != 0) {
            throw new PacketDroppedException(
                    RadiusDropCause.MALFORMED, hidden + " is not made of whole blocks of " + BLOCK + " octets");
        }
        byte[] plain = chain(
                Arrays.copyOfRange(value, tag + SALT, value.length),
                concat(vector, Arrays.copyOfRange(value, tag, tag + SALT)),
                false);
        if ((plain[0] & 0xff) >= plain.length) {
            throw undecryptable(hidden);
        }
        return concat(Arrays.copyOf(value, tag), Arrays.copyOfRange(plain, 1, 1 + (plain[0] & 0xff)));
    }

    private static PacketDroppedException undecryptable(Attribute hidden) {
        return new PacketDroppedException(RadiusDropCause.MALFORMED, hidden + " can't be decrypted");
    }

    /** The attribute's definition or a member's, if that is encrypted. No file can turn the RFCs' encryption off. */
    private @Nullable RadiusAttribute encryptedPartOf(Attribute attribute) {
        long code = Integer.toUnsignedLong(attribute.type);
        if (attribute.vendor == 0
                && code <= AttributeType.ERROR_CAUSE
                && !attribute.is(AttributeType.USER_PASSWORD)
                && !attribute.is(AttributeType.TUNNEL_PASSWORD)) {
            return null;
        }
        return RadiusDictionary.standard()
                .attribute(code, attribute.vendor)
                .filter(AttributeEncryption::isEncrypted)
                .or(() -> dictionary.attribute(code, attribute.vendor).filter(AttributeEncryption::isEncrypted))
                .or(() -> dictionary.members(code, attribute.vendor).stream()
                        .filter(member -> isEncrypted(member)
                                && !member.unwrap(attribute.value).isEmpty())
                        .findFirst())
                .orElse(null);
    }

    private static boolean isEncrypted(RadiusAttribute definition) {
        return definition.encryption() != Encryption.NONE;
    }

    private static Optional<byte[]> onlyValueOf(RadiusAttribute definition, Attribute attribute) {
        return definition.isNested()
                ? definition.unwrap(attribute.value).stream()
                        .filter(value -> Arrays.equals(definition.wrap(value), attribute.value))
                        .findFirst()
                : Optional.of(attribute.value);
    }

    /** It both hides and reveals. */
    private byte[] ascend(byte[] value, byte[] vector) {
        md5.update(vector);
        byte[] block = md5.digest(secret);
        for (int i = 0; i < Math.min(BLOCK, value.length); i++) {
            block[i] ^= value[i];
        }
        return block;
    }

    private byte[] chain(byte[] input, byte[] start, boolean encrypting) {
        byte[] output = new byte[input.length];
        for (int at = 0; at < input.length; at += BLOCK) {
            md5.update(secret);
            if (at == 0) {
                md5.update(start);
            } else {
                md5.update(encrypting ? output : input, at - BLOCK, BLOCK);
            }
            byte[] mask = md5.digest();
            for (int i = 0; i < BLOCK; i++) {
                output[at + i] = (byte) (input[at + i] ^ mask[i]);
            }
        }
        return output;
    }

    private static byte[] padded(byte[] value) {
        return Arrays.copyOf(value, Math.max(1, (value.length + BLOCK - 1) / BLOCK) * BLOCK);
    }

    private static byte[] withoutPadding(byte[] password) {
        int length = password.length;
        while (length > 0 && password[length - 1] == 0) {
            length--;
        }
        return Arrays.copyOf(password, length);
    }

    public static byte[] concat(byte[] head, byte[] tail) {
        byte[] both = Arrays.copyOf(head, head.length + tail.length);
        System.arraycopy(tail, 0, both, head.length, tail.length);
        return both;
    }
}
