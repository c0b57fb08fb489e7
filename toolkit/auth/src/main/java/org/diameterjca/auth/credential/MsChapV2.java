package org.diameterjca.auth.credential;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;
import org.bouncycastle.crypto.digests.MD4Digest;
import org.bouncycastle.crypto.engines.DESEngine;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * Internal: the server's computations for one MS-CHAPv2 exchange (RFC 2759 section 8), and for its MPPE keys (RFC 3079
 * section 3). To compute an NT hash for storage, use {@link Credential#asNtHash} of a cleartext credential.
 */
public final class MsChapV2 {
    /** The length of each side's challenge. */
    public static final int CHALLENGE = 16;

    /** The length of the NT-Response. */
    public static final int RESPONSE = 24;

    private static final int KEY = 16;
    private static final int DES_BLOCK = 8;
    private static final int DES_KEY = 7;
    private static final int PAD = 40;
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final byte[] challengeHash;
    private final byte[] hashHash;
    private final byte[] ntResponse = new byte[RESPONSE];

    /** A Windows domain before the user's name is left out, as section 8.2 says. */
    public MsChapV2(byte[] ntHash, byte[] serverChallenge, byte[] peerChallenge, byte[] userName) {
        int start = new String(userName, ISO_8859_1).indexOf('\\') + 1;
        challengeHash = Arrays.copyOf(
                sha1(peerChallenge, serverChallenge, Arrays.copyOfRange(userName, start, userName.length)), DES_BLOCK);
        hashHash = md4(ntHash);
        byte[] keys = Arrays.copyOf(ntHash, 3 * DES_KEY);
        for (int i = 0; i < 3; i++) {
            DESEngine des = new DESEngine();
            des.init(true, new KeyParameter(desKey(keys, i * DES_KEY)));
            des.processBlock(challengeHash, 0, ntResponse, i * DES_BLOCK);
        }
    }

    /** The NT hash of a password in UTF-8. Other octets are taken as Latin-1, so that no two of them are the same. */
    public static byte[] ntHash(byte[] password) {
        String text = new String(password, UTF_8);
        return md4((Arrays.equals(text.getBytes(UTF_8), password) ? text : new String(password, ISO_8859_1))
                .getBytes(UTF_16LE));
    }

    /** The message of a Failure packet (section 6): the authentication has failed, and there is no retry. */
    public static String failure(byte[] nextChallenge) {
        return "E=691 R=0 C=" + HEX.formatHex(nextChallenge) + " V=3 M=Authentication failed";
    }

    /** Returns the NT-Response that a peer with the correct password sends. */
    public byte[] ntResponse() {
        return ntResponse.clone();
    }

    /** The server's proof that it knows the password too, as {@code S=} and 40 digits (section 8.7). */
    public String authenticatorResponse() {
        byte[] inner = sha1(hashHash, ntResponse, ascii("Magic server to client signing constant"));
        return "S=" + HEX.formatHex(sha1(inner, challengeHash, ascii("Pad to make it do more than one iteration")));
    }

    /** The MS-MPPE-Send-Key. */
    public byte[] sendKey() {
        return key("On the client side, this is the receive key; on the server side, it is the send key.");
    }

    /** The MS-MPPE-Recv-Key. */
    public byte[] receiveKey() {
        return key("On the client side, this is the send key; on the server side, it is the receive key.");
    }

    private byte[] key(String magic) {
        byte[] master = Arrays.copyOf(sha1(hashHash, ntResponse, ascii("This is the MPPE Master Key")), KEY);
        byte[] secondPad = new byte[PAD];
        Arrays.fill(secondPad, (byte) 0xf2);
        return Arrays.copyOf(sha1(master, new byte[PAD], ascii(magic), secondPad), KEY);
    }

    /** DES takes seven bits from each of eight octets. */
    private static byte[] desKey(byte[] keys, int from) {
        long bits = 0;
        for (int i = 0; i < DES_KEY; i++) {
            bits = (bits << Byte.SIZE) | (keys[from + i] & 0xff);
        }
        byte[] key = new byte[DES_BLOCK];
        for (int i = 0; i < DES_BLOCK; i++) {
            key[i] = (byte) ((bits >>> (DES_KEY * (DES_BLOCK - 1 - i))) << 1);
        }
        return key;
    }

    private static byte[] md4(byte[] octets) {
        MD4Digest md4 = new MD4Digest();
        md4.update(octets, 0, octets.length);
        byte[] hash = new byte[md4.getDigestSize()];
        md4.doFinal(hash, 0);
        return hash;
    }

    private static byte[] sha1(byte[]... parts) {
        MessageDigest sha1 = DigestUtils.getSha1Digest();
        for (byte[] part : parts) {
            sha1.update(part);
        }
        return sha1.digest();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(US_ASCII);
    }
}
