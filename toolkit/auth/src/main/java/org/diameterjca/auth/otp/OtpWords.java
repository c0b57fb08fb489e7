package org.diameterjca.auth.otp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which a user may write a one-time password (RFC 2289 section 6). */
final class OtpWords {
    private static final int WORDS = 6;
    private static final int BITS_PER_WORD = 11;
    private static final Pattern SPACE = Pattern.compile("\\s+");
    private static final List<String> STANDARD = load();

    private OtpWords() {}

    private static List<String> load() {
        try (InputStream in = Objects.requireNonNull(OtpWords.class.getResourceAsStream("otp-words.txt"))) {
            return new String(in.readAllBytes(), US_ASCII)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .flatMap(SPACE::splitAsStream)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** What the text may stand for, in the order to try. With a digest, also as words of another dictionary. */
    static List<Long> readings(String text, @Nullable MessageDigest digest) {
        List<String> words = SPACE.splitAsStream(text.strip()).limit(17).toList();
        List<Long> readings = new ArrayList<>();
        if (words.size() == WORDS) {
            join(words, word -> STANDARD.indexOf(word.toUpperCase(Locale.ROOT))).ifPresent(readings::add);
        }
        if (words.size() == WORDS && digest != null) {
            // Appendix B
            join(
                            words,
                            word -> new BigInteger(1, digest.digest(word.getBytes(UTF_8))).intValue()
                                    & ((1 << BITS_PER_WORD) - 1))
                    .ifPresent(readings::add);
        }
        String digits = String.join("", words);
        if (digits.matches("\\p{XDigit}{16}")) {
            readings.add(HexFormat.fromHexDigitsToLong(digits));
        }
        return readings;
    }

    /** Empty if a word is unknown, or the two bits after the 64 aren't their checksum. */
    private static OptionalLong join(List<String> words, ToIntFunction<String> numbers) {
        BigInteger bits = BigInteger.ZERO;
        for (String word : words) {
            int number = numbers.applyAsInt(word);
            if (number < 0) {
                return OptionalLong.empty();
            }
            bits = bits.shiftLeft(BITS_PER_WORD).or(BigInteger.valueOf(number));
        }
        long value = bits.shiftRight(2).longValue();
        long sum = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 2) {
            sum += (value >>> shift) & 3;
        }
        return (sum & 3) == (bits.intValue() & 3) ? OptionalLong.of(value) : OptionalLong.empty();
    }
}
