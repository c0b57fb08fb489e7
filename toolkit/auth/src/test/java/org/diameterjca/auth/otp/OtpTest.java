package org.diameterjca.auth.otp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The vectors are those of RFC 2289 appendix C: number 1 of each chain, then number 0 in both forms. */
class OtpTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
    md5,  TeSt,    7965E05436F5029F, 9E87 6134 D904 99DD, INCH SEA ANNE LONG AHEM TOUR
    md5,  alpha1,  7CD34C1040ADD14B, 8706 6DD9 644B F206, FULL PEW DOWN ONCE MORT ARC
    md5,  correct, DDCDAC956F234937, F205 7539 43DE 4CF9, ULAN NEW ARMY FUSE SUIT EYED
    sha1, TeSt,    63D936639734385B, BB9E 6AE1 979D 8FF4, MILT VARY MAST OK SEES WENT
    sha1, alpha1,  D07CE229B5CF119B, AD85 F658 EBE3 83C9, LEST OR HEEL SCOT ROB SUIT
    sha1, correct, 82AEB52D943774E4, D51F 3E99 BF8E 6F0B, RUST WELT KICK FELL TAIL FRAU
    """)
    void acceptsTheNextPasswordInEachFormAndNoOther(
            String algorithm, String seed, String last, String hex, String words) {
        Otp otp = Otp.parse("otp-" + algorithm + " 1 " + seed + " " + last);
        Otp next = new Otp(
                algorithm, 0, seed.toLowerCase(Locale.ROOT), HexFormat.fromHexDigitsToLong(hex.replace(" ", "")));
        assertThat(Stream.of(hex, words, " " + words.toLowerCase(Locale.ROOT).replace(" ", " \t"))
                        .map(otp::next))
                .containsOnly(Optional.of(next));
        assertThat(otp.next(last)).isEmpty();
        assertThat(next.isUsedUp()).isTrue();
    }

    /** The last three differ from the first only in their checksum. */
    @Test
    void checksTheChecksum() {
        assertThat(OtpWords.readings("FOWL KID MASH DEAD DUAL OAF", null)).containsExactly(0x85c43ee03857765bL);
        assertThat(Stream.of("NUT", "O", "OAK"))
                .allMatch(last -> OtpWords.readings("FOWL KID MASH DEAD DUAL " + last, null)
                        .isEmpty());
    }

    /** Appendix B: a word stands for its hash modulo 2048. */
    @Test
    void acceptsWordsOfAnotherDictionary() {
        BigInteger bits = new BigInteger("85c43ee03857765b", 16).shiftLeft(2).add(BigInteger.TWO);
        String words = IntStream.of(55, 44, 33, 22, 11, 0)
                .map(shift -> bits.shiftRight(shift).intValue() & 2047)
                .mapToObj(OtpTest::wordFor)
                .collect(Collectors.joining(" "));
        assertThat(OtpWords.readings(words, DigestUtils.getDigest("MD5"))).containsExactly(0x85c43ee03857765bL);
    }

    private static String wordFor(int number) {
        return IntStream.iterate(0, i -> i + 1)
                .mapToObj(i -> "w" + i)
                .filter(word -> ByteBuffer.wrap(DigestUtils.getDigest("MD5").digest(word.getBytes(UTF_8)))
                                        .getChar(14)
                                % 2048
                        == number)
                .findFirst()
                .orElseThrow();
    }
}
