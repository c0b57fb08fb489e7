package org.diameterjca.auth.otp;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * One password in a hash chain of one-time passwords (RFC 2289): either the start of the chain, or the password that
 * was used last. The next valid password is the one that hashes to this one.
 *
 * @param algorithm "md5" or "sha1"
 * @param seed the seed, in lower case
 * @param sequence the sequence number, which decreases by one with each login
 * @param value the 64-bit password
 */
public record Otp(String algorithm, int sequence, String seed, long value) {
    private static final Pattern SYNTAX = Pattern.compile(
            "(?:otp-)?(md5|sha1)\\s+([0-9]{1,9})\\s+([a-z0-9]{1,16})\\s+(.+)", Pattern.CASE_INSENSITIVE);

    /** Parses a challenge followed by its response, such as {@code otp-md5 99 test BAIL TUFT BITS GANG CHEF THY}. */
    public static Otp parse(String text) {
        Matcher parts = SYNTAX.matcher(text.strip());
        String algorithm = parts.matches() ? parts.group(1).toLowerCase(Locale.ROOT) : "";
        List<Long> readings = parts.matches() ? OtpWords.readings(parts.group(4), null) : List.of();
        if (readings.isEmpty()) {
            throw new IllegalArgumentException(
                    "the value must be otp-md5 or otp-sha1, a sequence number, a seed, and that one-time password");
        }
        return new Otp(
                algorithm, Integer.parseInt(parts.group(2)), parts.group(3).toLowerCase(Locale.ROOT), readings.get(0));
    }

    boolean isUsedUp() {
        return sequence == 0;
    }

    String challenge() {
        return "otp-" + algorithm + " " + (sequence - 1) + " " + seed + " ";
    }

    /** The next link, if this is its password: six words, or hexadecimal (section 6). */
    Optional<Otp> next(String response) {
        return OtpWords.readings(response, digest()).stream()
                .filter(password -> !isUsedUp() && hash(password) == value)
                .findFirst()
                .map(password -> new Otp(algorithm, sequence - 1, seed, password));
    }

    /** The digest, folded to 64 bits as in appendix A. */
    private long hash(long password) {
        ByteBuffer digest = ByteBuffer.wrap(digest().digest(
                        ByteBuffer.allocate(Long.BYTES).putLong(password).array()));
        if (algorithm.equals("md5")) {
            return digest.getLong(0) ^ digest.getLong(8);
        }
        digest.order(ByteOrder.LITTLE_ENDIAN);
        int high = digest.getInt(0) ^ digest.getInt(8) ^ digest.getInt(16);
        int low = digest.getInt(4) ^ digest.getInt(12);
        return ((long) high << 32) | Integer.toUnsignedLong(low);
    }

    private MessageDigest digest() {
        return DigestUtils.getDigest(algorithm.equals("md5") ? "MD5" : "SHA-1");
    }

    @Override
    public String toString() {
        return challenge();
    }
}
