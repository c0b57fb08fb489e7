package org.diameterjca.sample.users;

import java.math.BigInteger;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.otp.Otp;
import org.diameterjca.sample.users.Profile.Verdict;

/** The check items that set how a user logs in. An unsupported one throws {@link IllegalArgumentException}. */
final class Controls {
    /** These tune modules of FreeRADIUS that the sample doesn't have, and keep nobody out. */
    private static final Pattern HARMLESS = Pattern.compile("(?i)MS-CHAP-Use-NTLM-Auth|Pool-Name|Stripped-User-Name"
            + "|Strip-User-Name|User-Category|Fall-Through|Next-Shortest-Prefix|Cache-[\\w-]+|Tmp-[\\w-]+");

    /** FreeRADIUS leaves these numbers to operators, for notes of their own. */
    private static final long FIRST_LOCAL = 3000;

    private static final long LAST_LOCAL = 4000;

    private Controls() {}

    /** Empty if the item is no such control. */
    static Optional<Consumer<Profile>> of(Item item, Dictionary dictionary) {
        if (Credential.isItem(item.name())) {
            return Optional.of(credentialOf(item, dictionary));
        }
        if (item.is("One-Time-Password")) {
            boolean overrides = overrides(item);
            Otp otp = Otp.parse(item.value());
            return Optional.of(profile -> profile.otp = overrides || profile.otp == null ? otp : profile.otp);
        }
        if (item.is("Auth-Type")) {
            boolean overrides = overrides(item);
            Verdict verdict = verdictOf(item);
            return Optional.of(profile -> profile.verdict =
                    overrides || profile.verdict == Verdict.CHECK_PASSWORD ? verdict : profile.verdict);
        }
        if (item.is("Simultaneous-Use")) {
            boolean overrides = overrides(item);
            int places = placesOf(item);
            return Optional.of(profile -> profile.places = overrides || profile.places < 0 ? places : profile.places);
        }
        if (item.is("Pool-Name") && (sets(item) || item.operator().equals("="))) {
            boolean overrides = overrides(item);
            Function<Profile, String> name = Checks.valueOf(item, dictionary, text -> text, String::intern);
            return Optional.of(
                    profile -> profile.pool = overrides || profile.pool.isEmpty() ? name.apply(profile) : profile.pool);
        }
        if (item.is("Expiration") && sets(item)) {
            boolean overrides = overrides(item);
            Instant end = dateOf(item);
            return Optional.of(
                    profile -> profile.expiration = overrides || profile.expiration == null ? end : profile.expiration);
        }
        return Optional.empty();
    }

    private static Consumer<Profile> credentialOf(Item item, Dictionary dictionary) {
        boolean overrides = overrides(item);
        // Millions of users share the few names.
        String kind = item.name()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^password[.-]|-password$", "")
                .replace("sha1", "sha")
                .intern();
        if (item.kind() == Item.Kind.TEMPLATE) {
            Function<Profile, String> template = Expansion.of(item, dictionary, text -> text);
            return profile -> profile.setCredential(kind, credentialOf(item, template.apply(profile)), overrides);
        }
        Credential credential = credentialOf(item, item.value());
        return profile -> profile.setCredential(kind, credential, overrides);
    }

    private static Credential credentialOf(Item item, String value) {
        return value.isEmpty() ? Profile.EMPTY_PASSWORD : Credential.ofItem(item.name(), value);
    }

    private static int placesOf(Item item) {
        if (!item.value().matches("[0-9]{1,3}")) {
            throw new IllegalArgumentException("its value is a number from 0 to 999");
        }
        return Integer.parseInt(item.value());
    }

    /** Whether the operator always matches, and sets a value. */
    static boolean sets(Item item) {
        return item.operator().equals(":=") || item.operator().equals("+=");
    }

    static boolean isHarmless(Item item, Dictionary dictionary) {
        return HARMLESS.matcher(item.name()).matches()
                || (item.is("Proxy-To-Realm") && item.value().equals("LOCAL"))
                || dictionary
                        .radius()
                        .attribute(item.name())
                        .filter(local ->
                                local.isInternal() && local.code() >= FIRST_LOCAL && local.code() <= LAST_LOCAL)
                        .isPresent();
    }

    static boolean rejects(Item item) {
        return item.is("Auth-Type") && item.value().equalsIgnoreCase("Reject");
    }

    static Instant dateOf(Item item) {
        byte[] seconds = RadiusDictionary.standard()
                .attribute(RadiusTypes.EVENT_TIMESTAMP, 0)
                .orElseThrow()
                .parse(item.value());
        return Instant.ofEpochSecond(new BigInteger(1, seconds).longValue());
    }

    private static boolean overrides(Item item) {
        if (!sets(item) && !item.operator().equals("=")) {
            throw new IllegalArgumentException("its operator is := or =");
        }
        return item.operator().equals(":=");
    }

    private static Verdict verdictOf(Item item) {
        return switch (item.value().toLowerCase(Locale.ROOT)) {
            case "accept" -> Verdict.ACCEPT;
            case "reject" -> Verdict.REJECT;
            case "local" -> Verdict.CHECK_PASSWORD;
            case "eap" -> Verdict.EAP_ONLY;
            case "pap" -> Verdict.PAP_ONLY;
            case "chap" -> Verdict.CHAP_ONLY;
            case "ms-chap", "mschap" -> Verdict.MS_CHAP_ONLY;
            default ->
                throw new IllegalArgumentException("its value is Accept, Reject, PAP, CHAP, MS-CHAP, EAP or Local");
        };
    }
}
