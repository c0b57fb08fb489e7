package org.diameterjca.api.nasreq;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.value.ChapAlgorithm;

/**
 * Checks the PAP or CHAP credentials of an AA-Request against a cleartext password, in constant time. For hashed
 * passwords, MS-CHAPv2 and EAP, use the {@code diameter-auth} library.
 */
public final class Passwords {
    private Passwords() {}

    /** Returns true if the request's CHAP or PAP credentials match this password, which is encoded as UTF-8. */
    public static boolean verify(AaRequest request, String password) {
        byte[] octets = password.getBytes(UTF_8);
        return request.has(Avps.CHAP_AUTH) ? verifyChap(request, octets) : verifyPap(request, octets);
    }

    /** Returns true if User-Password is present and equals this password. */
    public static boolean verifyPap(AaRequest request, byte[] password) {
        // isEqual's time depends only on its first argument's length, which the sender knows anyway.
        return request.userPassword()
                .filter(given -> MessageDigest.isEqual(given, password))
                .isPresent();
    }

    /**
     * Returns true if CHAP-Auth is present and has the correct MD5 response to CHAP-Challenge (RFC 1994 section 4.1).
     */
    public static boolean verifyChap(AaRequest request, byte[] password) {
        ChapAuth chap = request.chapAuth().orElse(null);
        byte[] challenge = request.chapChallenge().orElse(new byte[0]);
        if (chap == null
                || !ChapAlgorithm.MD5.equals(chap.chapAlgorithm())
                || chap.chapIdent().length != 1
                || challenge.length == 0) {
            return false;
        }
        MessageDigest md5 = md5();
        md5.update(chap.chapIdent());
        md5.update(password);
        byte[] expected = md5.digest(challenge);
        return chap.chapResponse()
                .filter(given -> MessageDigest.isEqual(given, expected))
                .isPresent();
    }

    private static MessageDigest md5() {
        try {
            return MessageDigest.getInstance("MD5");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("CHAP needs MD5, which this JVM doesn't offer", e);
        }
    }
}
