package org.diameterjca.api;

import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Recognizes passwords and keys among non-standard AVPs, because Wireshark's format cannot mark them. */
final class Secrets {
    private static final long MICROSOFT = 311;
    private static final long THREE_GPP = 10_415;

    /** CHAP-Password, Vendor-Specific, EAP-Message, Digest-Response, Digest-HA1, MIP-Session-Key, Keying-Material. */
    private static final Set<Long> IETF_SECRETS = keys(0, 3, 26, 79, 103, 121, 343, 583);

    /** The responses, passwords and keys of RFC 2548. The RADIUS gateway passes the keys on decrypted. */
    private static final Set<Long> MICROSOFT_SECRETS = keys(MICROSOFT, 1, 3, 4, 5, 6, 12, 16, 17, 19, 20, 25, 27);

    /** SIP-Auth-Data-Item, Authentication-Info and its vectors. With no dictionary, their keys would show as octets. */
    private static final Set<Long> GROUPS_OF_KEYS = keys(THREE_GPP, 612, 1413, 1414, 1415, 1416);

    /** Confidentiality-Key, Integrity-Key, SIP-Authorization, XRES, KASME, Kc and SRES. */
    private static final Set<Long> MOBILE_KEYS = keys(THREE_GPP, 625, 626, 610, 1448, 1450, 1453, 1454);

    /** The envelopes of the draft-14 dialect, which may hold any AVP. */
    private static final Set<Long> DRAFT_ENVELOPES = keys(32_473, 1403, 1404);

    private static final Pattern NAME = Pattern.compile("(?i)password|secret|key-material|keying-material"
            + "|(session|auth|master|shared|private|wlcp)-key$|(^|-)(ha1|msk|psk|digest-response(-auth)?)$");

    private Secrets() {}

    private static Set<Long> keys(long vendorId, long... codes) {
        return LongStream.of(codes).mapToObj(code -> Wire.key(code, vendorId)).collect(Collectors.toUnmodifiableSet());
    }

    /** For an AVP with no definition. */
    static boolean isSecret(long key) {
        return IETF_SECRETS.contains(key)
                || MICROSOFT_SECRETS.contains(key)
                || MOBILE_KEYS.contains(key)
                || GROUPS_OF_KEYS.contains(key)
                || DRAFT_ENVELOPES.contains(key);
    }

    /** A group's members speak for themselves, and a number such as Password-Retry is no secret. */
    static boolean isSecret(String name, long key, AvpType<?> type) {
        return !type.isGrouped()
                && (isSecret(key)
                        || (type.minLength != type.maxLength
                                && NAME.matcher(name).find()));
    }
}
