package org.diameterjca.sample.ejb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.OriginAaaProtocol;
import org.diameterjca.sample.users.Digests;

/** What a record has in common with its repeats, and with no other. */
final class RecordKey {
    private static final int LAST_RADIUS_ATTRIBUTE = 255;

    private RecordKey() {}

    /** RFC 6733 section 9.4 names only Session-Id and number, but some clients number each sub-session from 0. */
    static String of(AccountingRequest record) {
        // RADIUS has no numbers, and a gateway's can be the same for two records of one second.
        boolean byContent =
                isFromRadius(record) && (record.accountingRecordNumber() != 0 || isStartWithoutClass(record));
        return keyOf(record, byContent ? contentOf(record) : "");
    }

    static String withoutContent(AccountingRequest record) {
        return keyOf(record, "");
    }

    /** Its Session-Id comes from Acct-Session-Id, which a NAS may use again after a reboot. */
    static boolean isStartWithoutClass(AccountingRequest record) {
        return isFromRadius(record)
                && record.accountingRecordNumber() == 0
                && subSessionOf(record).isEmpty();
    }

    /** A record without Class has a sub-session only while the gateway knows its login, so its key has none. */
    private static Optional<Long> subSessionOf(AccountingRequest record) {
        return record.accountingSubSessionId()
                .filter(id -> RadiusAttributes.recordSessionId(record).isEmpty());
    }

    static boolean haveSameContent(AccountingRequest one, AccountingRequest other) {
        return contentOf(one).equals(contentOf(other));
    }

    private static boolean isFromRadius(AccountingRequest record) {
        return record.originAaaProtocol()
                .filter(OriginAaaProtocol.RADIUS::equals)
                .isPresent();
    }

    private static String keyOf(AccountingRequest record, String content) {
        // A gateway that has restarted gives a repeat no such suffix, and the content has the same time.
        String sessionId = isFromRadius(record)
                ? RadiusAttributes.recordSessionId(record)
                        .orElse(record.sessionId())
                        .replaceFirst(";started=[0-9]+$", "")
                : record.sessionId();
        String key = record.accountingRecordNumber() + " "
                + record.accountingRecordType().code() + " "
                + subSessionOf(record).map(String::valueOf).orElse("") + " "
                + content + " " + sessionId;
        return HexFormat.of().formatHex(Digests.of("SHA-256").digest(key.getBytes(UTF_8)));
    }

    private static String contentOf(AccountingRequest record) {
        List<Avp> originals = RadiusAttributes.originals(record).stream()
                .filter(original -> isText(original) || original.data().length == 0)
                .toList();
        Stream<Avp> unchanged = record.avps().stream()
                .filter(avp -> originals.stream().noneMatch(original -> original.code() == avp.code()));
        return Stream.concat(unchanged, originals.stream())
                .filter(RecordKey::isContent)
                .map(avp -> avp.code() + "=" + HexFormat.of().formatHex(dataOf(avp)))
                .sorted()
                .collect(Collectors.joining(","));
    }

    private static boolean isText(Avp avp) {
        return Dictionary.standard()
                .avp(avp.code(), avp.vendorId())
                .filter(definition -> definition.type().equals(AvpType.UTF8_STRING))
                .isPresent();
    }

    /** Stored keys count a null in text as a bare U+FFFD, and must stay valid whatever the gateway makes of it. */
    private static byte[] dataOf(Avp avp) {
        if (!isText(avp)) {
            return avp.data();
        }
        return new String(avp.data(), UTF_8)
                .replace("\uFFFD00", "\uFFFD")
                .replace('\0', '\uFFFD')
                .getBytes(UTF_8);
    }

    private static boolean isContent(Avp avp) {
        if (avp.vendorId() == 0 && avp.code() <= LAST_RADIUS_ATTRIBUTE) {
            return !avp.is(Avps.ACCT_DELAY_TIME) && !avp.is(Avps.PROXY_STATE);
        }
        return avp.is(Avps.ACCOUNTING_INPUT_OCTETS) || avp.is(Avps.ACCOUNTING_OUTPUT_OCTETS);
    }
}
