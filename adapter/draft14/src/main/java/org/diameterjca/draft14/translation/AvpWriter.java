package org.diameterjca.draft14.translation;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.Md5Transforms;

/** Turns the AVPs of one message of the RFCs into those of the draft. */
public final class AvpWriter {
    private static final long MAX_INTEGER32 = 0xffffffffL;
    private static final int RADIUS_CAUSES = 10;

    /** Logout, administrative, link broken and session timeout, as Acct-Terminate-Cause. */
    private static final Map<Integer, Integer> CAUSES = Map.of(1, 1, 4, 6, 5, 2, 8, 5);

    /** For Failed-AVP: where the data of these comes from. */
    private static final Map<Long, Integer> SOURCES = Map.of(
            Avps.ORIGIN_HOST.code(), DraftAvpCode.HOST_NAME,
            Avps.ORIGIN_REALM.code(), DraftAvpCode.HOST_NAME,
            Avps.DESTINATION_HOST.code(), DraftAvpCode.DESTINATION_NAI,
            Avps.DESTINATION_REALM.code(), DraftAvpCode.DESTINATION_NAI,
            Avps.CHAP_AUTH.code(), DraftAvpCode.CHAP_PASSWORD);

    private final boolean isRecord;
    private final List<DraftAvp> answered;
    private final Set<Integer> usedTags = new HashSet<>();
    private int lastTag;

    /** {@code answered} is the request, from which an answer's Failed-AVP quotes. */
    public AvpWriter(Message message, List<DraftAvp> answered) {
        this.isRecord = message.commandCode() == DraftCommand.ACCOUNTING.commandCode();
        this.answered = answered;
        message.avps()
                .forEach(avp -> EnvelopeAvps.unwrap(avp)
                        .filter(DraftAvp::isTagged)
                        .ifPresent(each -> usedTags.add(each.tag())));
    }

    /** Nothing if the draft has no form for it. */
    List<DraftAvp> write(Avp avp) {
        if (avp.is(Avps.FAILED_AVP)) {
            return culprits(Rfc6733Messages.members(avp)).stream()
                    .map(EncryptedAvps::failed)
                    .toList();
        }
        if (!isSet(avp)) {
            return single(avp);
        }
        int tag = nextTag();
        return Rfc6733Messages.members(avp).stream()
                .filter(member -> !isEmptyEndpoint(member))
                .flatMap(member -> single(member).stream())
                .map(member -> member.tagged(tag))
                .toList();
    }

    /** The members of a Failed-AVP. */
    public List<DraftAvp> culprits(List<Avp> failed) {
        return failed.stream()
                .flatMap(avp -> isSet(avp) ? Rfc6733Messages.members(avp).stream() : Stream.of(avp))
                .map(this::culprit)
                .toList();
    }

    private static boolean isSet(Avp avp) {
        return avp.is(Avps.TUNNELING) || EnvelopeAvps.is(avp, EnvelopeAvps.TAGGED_SET);
    }

    private int nextTag() {
        do {
            lastTag++;
        } while (usedTags.contains(lastTag));
        return lastTag;
    }

    private static boolean isEmptyEndpoint(Avp avp) {
        return (avp.is(Avps.TUNNEL_CLIENT_ENDPOINT) || avp.is(Avps.TUNNEL_SERVER_ENDPOINT)) && avp.data().length == 0;
    }

    private List<DraftAvp> single(Avp avp) {
        DraftAvp twin = AvpMapping.toDraft(avp);
        if (twin != null) {
            return List.of(twin);
        }
        if (avp.is(Avps.CHAP_AUTH)) {
            return chap(Group.of(Rfc6733Messages.members(avp)));
        }
        if (avp.vendorId() == 0) {
            return isRecord ? accounting(avp) : List.of();
        }
        return EnvelopeAvps.unwrap(avp).filter(AvpWriter::meansNothingToUs).stream()
                .toList();
    }

    /** An envelope must not smuggle in an AVP that this node would have judged. */
    private static boolean meansNothingToUs(DraftAvp avp) {
        return !avp.isForOneHop()
                && !Translation.isAddressing(avp)
                && !avp.is(DraftAvpCode.CHAP_PASSWORD)
                && !EnvelopeAvps.isOne(avp.vendor(), avp.code())
                && AvpMapping.fromDraft(avp) == null;
    }

    private static List<DraftAvp> chap(Group chap) {
        byte[] ident = chap.find(Avps.CHAP_IDENT).orElse(new byte[0]);
        byte[] response = chap.find(Avps.CHAP_RESPONSE).orElse(new byte[0]);
        if (ident.length != 1 || response.length != Md5Transforms.BLOCK) {
            return List.of();
        }
        return List.of(DraftAvp.of(
                DraftAvpCode.CHAP_PASSWORD,
                ByteBuffer.allocate(ident.length + response.length)
                        .put(ident)
                        .put(response)
                        .array()));
    }

    private static List<DraftAvp> accounting(Avp avp) {
        ByteBuffer data = ByteBuffer.wrap(avp.data());
        if (avp.is(Avps.TERMINATION_CAUSE) && data.limit() == Integer.BYTES) {
            int cause = data.getInt();
            int radius = CAUSES.getOrDefault(cause, cause - RADIUS_CAUSES);
            return radius > 0 ? List.of(DraftAvp.of(DraftAvpCode.ACCT_TERMINATE_CAUSE, radius)) : List.of();
        }
        if (data.limit() != Long.BYTES) {
            return List.of();
        }
        long count = data.getLong();
        if (avp.is(Avps.ACCOUNTING_INPUT_OCTETS)) {
            return octets(count, DraftAvpCode.ACCT_INPUT_OCTETS, DraftAvpCode.ACCT_INPUT_GIGAWORDS);
        }
        if (avp.is(Avps.ACCOUNTING_OUTPUT_OCTETS)) {
            return octets(count, DraftAvpCode.ACCT_OUTPUT_OCTETS, DraftAvpCode.ACCT_OUTPUT_GIGAWORDS);
        }
        int packets = (int) (count >>> 32 == 0 ? count : MAX_INTEGER32);
        if (avp.is(Avps.ACCOUNTING_INPUT_PACKETS)) {
            return List.of(DraftAvp.of(DraftAvpCode.ACCT_INPUT_PACKETS, packets));
        }
        return avp.is(Avps.ACCOUNTING_OUTPUT_PACKETS)
                ? List.of(DraftAvp.of(DraftAvpCode.ACCT_OUTPUT_PACKETS, packets))
                : List.of();
    }

    private static List<DraftAvp> octets(long count, int code, int gigawordsCode) {
        DraftAvp low = DraftAvp.of(code, (int) count);
        return count >>> 32 == 0 ? List.of(low) : List.of(low, DraftAvp.of(gigawordsCode, (int) (count >>> 32)));
    }

    /** As the peer sent it, if it did (section 5.1.1). */
    private DraftAvp culprit(Avp avp) {
        Integer source = avp.vendorId() == 0 ? SOURCES.get(avp.code()) : null;
        if (source != null) {
            return answered.stream()
                    .filter(sent -> sent.is(source))
                    .findFirst()
                    .orElseGet(() -> DraftAvp.of(source, new byte[0]));
        }
        DraftAvp ours = Optional.ofNullable(AvpMapping.toDraft(avp))
                .or(() -> EnvelopeAvps.unwrap(avp))
                .orElseGet(() -> EnvelopeAvps.carry(avp));
        return answered.stream()
                .filter(sent -> sent.key() == ours.key() && Arrays.equals(sent.data(), ours.data()))
                .findFirst()
                .orElse(ours);
    }
}
