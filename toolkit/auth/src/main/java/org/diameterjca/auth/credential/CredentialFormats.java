package org.diameterjca.auth.credential;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.diameterjca.api.radius.RadiusText;

/** FreeRADIUS's names for stored passwords: its items, and the headers in a Password-With-Header. */
final class CredentialFormats {
    private static final Pattern HEADER = Pattern.compile("\\{([\\w -]{1,32})}(.*)", Pattern.DOTALL);
    private static final Pattern HEX = Pattern.compile("(?:0[xX])?(\\p{XDigit}++)");

    private static final Map<String, Function<String, Credential>> ITEMS = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private static final Map<String, Function<String, Credential>> HEADERS =
            new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    static {
        define("Cleartext", "clear cleartext", text -> Credential.cleartext(RadiusText.octets(text)));
        define("Crypt", "crypt bcrypt", CryptHash::parse);
        define(
                "NT",
                "nt nthash md4 x-nthash x-orclntv",
                text -> new NtHash(decode(text, length -> length == NtHash.LENGTH, "an NT hash")));
        define("MD5", "md5 base64_md5", plain("MD5"));
        define("SMD5", "smd5", salted("MD5"));
        define("SHA SHA1", "sha sha1", plain("SHA-1"));
        define("SSHA SSHA1", "ssha ssha1", salted("SHA-1"));
        define("SHA2", "sha2 sha224 sha256 sha384 sha512", plain("SHA-224", "SHA-256", "SHA-384", "SHA-512"));
        for (int bits : new int[] {224, 256, 384, 512}) {
            define("SSHA2-" + bits, "ssha" + bits, salted("SHA-" + bits));
            define("SSHA3-" + bits, "ssha3-" + bits, salted("SHA3-" + bits));
        }
        ITEMS.put("PBKDF2-Password", Pbkdf2Hash::parse);
        ITEMS.put("Password-With-Header", CredentialFormats::withOptionalHeader);
        ITEMS.put("Password.With-Header", CredentialFormats::withOptionalHeader);
    }

    private CredentialFormats() {}

    /** FreeRADIUS 4 writes {@code Password.NT} for {@code NT-Password}. */
    private static void define(String items, String headers, Function<String, Credential> parser) {
        for (String item : items.split(" ", -1)) {
            ITEMS.put(item + "-Password", parser);
            ITEMS.put("Password." + item, parser);
        }
        for (String header : headers.split(" ", -1)) {
            HEADERS.put(header, parser);
        }
    }

    static boolean isItem(String name) {
        return ITEMS.containsKey(name);
    }

    static Credential ofItem(String name, String value) {
        Function<String, Credential> parser = ITEMS.get(name);
        if (parser == null) {
            throw new IllegalArgumentException(name + " is not a supported password format");
        }
        return parser.apply(value);
    }

    /** An unknown header is an error. If it were clear text, the stored hash would work as the password. */
    static Credential withHeader(String value) {
        Matcher parts = HEADER.matcher(value);
        if (!parts.matches()) {
            throw new IllegalArgumentException("it doesn't begin with a header such as {SSHA}");
        }
        if (parts.group(1).toUpperCase(Locale.ROOT).contains("PBKDF2")) {
            return Pbkdf2Hash.parse(value);
        }
        Function<String, Credential> parser = HEADERS.get(parts.group(1));
        if (parser == null) {
            throw new IllegalArgumentException("its header is not a supported password format");
        }
        return parser.apply(parts.group(2));
    }

    /** As in FreeRADIUS, the whole value may be in base 64, and one with no header is clear text. */
    private static Credential withOptionalHeader(String value) {
        if (value.startsWith("{")) {
            return withHeader(value);
        }
        return base64(value)
                .map(RadiusText::of)
                .filter(HEADER.asMatchPredicate())
                .map(CredentialFormats::withHeader)
                .orElseGet(() -> Credential.cleartext(RadiusText.octets(value)));
    }

    /** The length of the value tells the algorithms apart. */
    private static Function<String, Credential> plain(String... algorithms) {
        return text -> {
            Map<Integer, String> byLength =
                    Stream.of(algorithms).collect(Collectors.toMap(CredentialFormats::lengthOf, name -> name));
            byte[] digest = decode(text, byLength::containsKey, "a digest of " + String.join(" or ", algorithms));
            return new SaltedDigest(Objects.requireNonNull(byLength.get(digest.length)), digest, digest.length);
        };
    }

    private static Function<String, Credential> salted(String algorithm) {
        return text -> {
            int digest = lengthOf(algorithm);
            return new SaltedDigest(
                    algorithm,
                    decode(text, length -> length > digest, "a digest of " + algorithm + " with its salt"),
                    digest);
        };
    }

    private static int lengthOf(String algorithm) {
        return DigestUtils.getDigest(algorithm).getDigestLength();
    }

    /** Hexadecimal digits are base 64 too, so a text of those alone is never read as that. */
    private static byte[] decode(String text, IntPredicate fits, String what) {
        Matcher hex = HEX.matcher(text.strip());
        Optional<byte[]> octets = hex.matches()
                ? Optional.of(hex.group(1))
                        .filter(digits -> digits.length() % 2 == 0)
                        .map(HexFormat.of()::parseHex)
                : base64(text.strip());
        return octets.filter(found -> fits.test(found.length))
                .orElseThrow(() -> new IllegalArgumentException("it is not " + what + ", in hexadecimal or base 64"));
    }

    /** The decoder's own message would quote the secret. */
    static Optional<byte[]> base64(String text) {
        try {
            return Optional.of(Base64.getDecoder().decode(text));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
