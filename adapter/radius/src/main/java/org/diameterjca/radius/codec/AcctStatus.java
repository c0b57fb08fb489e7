package org.diameterjca.radius.codec;

import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;

/** The values of Acct-Status-Type (RFC 2866 section 5.1), to and from record types. */
public final class AcctStatus {
    public static final long START = 1;
    public static final long STOP = 2;
    public static final long INTERIM = 3;
    public static final long ON = 7;
    public static final long OFF = 8;

    private AcctStatus() {}

    public static AccountingRecordType toRecordType(long status) {
        if (status == START) {
            return AccountingRecordType.START_RECORD;
        }
        if (status == STOP) {
            return AccountingRecordType.STOP_RECORD;
        }
        return status == INTERIM ? AccountingRecordType.INTERIM_RECORD : AccountingRecordType.EVENT_RECORD;
    }

    public static boolean hasDiameterForm(long status) {
        return status == START || status == STOP || status == INTERIM || status == ON || status == OFF;
    }

    /** Diameter has no On and Off. They are events with these causes. */
    public static TerminationCause causeOf(long onOrOff) {
        return onOrOff == ON ? TerminationCause.NAS_REBOOT : TerminationCause.ADMIN_REBOOT;
    }

    public static long of(Request record) {
        AccountingRecordType type = record.get(Avps.ACCOUNTING_RECORD_TYPE);
        boolean event = type.equals(AccountingRecordType.EVENT_RECORD);
        OptionalLong original = RadiusAttributes.originals(record).stream()
                .map(Attribute::of)
                .filter(attribute ->
                        attribute.is(AttributeType.ACCT_STATUS_TYPE) && attribute.value.length == Integer.BYTES)
                .mapToLong(Attribute::number)
                .findFirst();
        if (event && original.isPresent() && !hasDiameterForm(original.getAsLong())) {
            return original.getAsLong();
        }
        LongStream candidates = event
                ? LongStream.of(ON, OFF)
                        .filter(status -> record.has(Avps.ORIGIN_AAA_PROTOCOL)
                                && record.find(Avps.TERMINATION_CAUSE).equals(Optional.of(causeOf(status))))
                : LongStream.of(START, STOP, INTERIM)
                        .filter(status -> toRecordType(status).equals(type));
        return candidates
                .findFirst()
                .orElseThrow(() -> new InvalidMessageException(
                        ResultCode.INVALID_AVP_VALUE,
                        "RADIUS has no event records",
                        Avps.ACCOUNTING_RECORD_TYPE.of(type)));
    }
}
