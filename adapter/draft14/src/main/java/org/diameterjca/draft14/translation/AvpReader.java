package org.diameterjca.draft14.translation;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;

/** Turns the AVPs of one draft message into those of the RFCs, in their order. */
final class AvpReader {
    private static final int CHAP_LENGTH = 17;
    private static final int RADIUS_CAUSES = 10;

    /** Tunnel-Type to Tunnel-Server-Auth-Id. */
    private static final Set<Integer> TUNNEL = Set.of(64, 65, 66, 67, 69, 81, 82, 83, 90, 91);

    /** Acct-Status-Type, ADIF-Record and the rest of the accounting extension: no reason to refuse a record. */
    private static final Set<Integer> FOR_THE_BEAN = Set.of(40, 481, 483, 484, 486);

    private final DraftMessage message;
    private final boolean isAnswer;

    AvpReader(DraftMessage message, boolean isAnswer) {
        this.message = message;
        this.isAnswer = isAnswer;
    }

    /** Members of tagged sets, by tag. The draft's own routing AVPs are never members. */
    Map<Integer, List<DraftAvp>> taggedSets(Predicate<DraftAvp> eligible) {
        Map<Integer, List<DraftAvp>> sets = message.avps().stream()
                .filter(DraftAvp::isTagged)
                .filter(eligible)
                .collect(Collectors.groupingBy(DraftAvp::tag));
        sets.values().removeIf(set -> set.size() == 1 && !isTunnel(set.get(0)));
        return sets;
    }

    Avp group(List<DraftAvp> set) throws MessageRejectException {
        List<Avp> members = new ArrayList<>();
        for (DraftAvp member : set) {
            read(member).ifPresent(members::add);
        }
        if (!set.stream().allMatch(AvpReader::isTunnel)) {
            // In an answer it may be a restriction, which a NAS must not pass over.
            boolean mandatory = members.stream()
                    .anyMatch(
                            member -> isAnswer ? member.isMandatory() : Rfc6733Messages.isUnknownAndMandatory(member));
            return Rfc6733Messages.group(EnvelopeAvps.TAGGED_SET, EnvelopeAvps.VENDOR, mandatory, members);
        }
        for (AvpDefinition<String> endpoint : List.of(Avps.TUNNEL_CLIENT_ENDPOINT, Avps.TUNNEL_SERVER_ENDPOINT)) {
            if (members.stream().noneMatch(member -> member.is(endpoint))) {
                members.add(endpoint.of("")); // Tunneling requires it, and a VLAN has none
            }
        }
        return Rfc6733Messages.group((int) Avps.TUNNELING.code(), 0, true, members);
    }

    /** Empty for an AVP that is part of another's counterpart. */
    Optional<Avp> read(DraftAvp avp) throws MessageRejectException {
        Avp twin = AvpMapping.fromDraft(avp);
        if (twin != null) {
            return Optional.of(twin);
        }
        if (avp.is(DraftAvpCode.ACCT_INPUT_GIGAWORDS) || avp.is(DraftAvpCode.ACCT_OUTPUT_GIGAWORDS)) {
            return Optional.empty();
        }
        return Optional.of(
                switch (avp.vendor() == 0 ? avp.code() : -1) {
                    case DraftAvpCode.CHAP_PASSWORD -> chap(avp);
                    case DraftAvpCode.ACCT_INPUT_OCTETS ->
                        Avps.ACCOUNTING_INPUT_OCTETS.of(count(avp, DraftAvpCode.ACCT_INPUT_GIGAWORDS));
                    case DraftAvpCode.ACCT_OUTPUT_OCTETS ->
                        Avps.ACCOUNTING_OUTPUT_OCTETS.of(count(avp, DraftAvpCode.ACCT_OUTPUT_GIGAWORDS));
                    case DraftAvpCode.ACCT_INPUT_PACKETS -> Avps.ACCOUNTING_INPUT_PACKETS.of(count(avp));
                    case DraftAvpCode.ACCT_OUTPUT_PACKETS -> Avps.ACCOUNTING_OUTPUT_PACKETS.of(count(avp));
                    case DraftAvpCode.ACCT_TERMINATE_CAUSE ->
                        Avps.TERMINATION_CAUSE.of(TerminationCause.of(avp.integer() + RADIUS_CAUSES));
                    case DraftAvpCode.FAILED_AVP -> Avps.FAILED_AVP.of(Group.of(culprit(avp)));
                    default ->
                        EnvelopeAvps.wrap(
                                avp, avp.isMandatory() && !(avp.vendor() == 0 && FOR_THE_BEAN.contains(avp.code())));
                });
    }

    private static boolean isTunnel(DraftAvp avp) {
        return avp.vendor() == 0 && TUNNEL.contains(avp.code());
    }

    private static Avp chap(DraftAvp password) throws MessageRejectException {
        byte[] data = password.data();
        if (data.length != CHAP_LENGTH) {
            throw MessageRejectException.invalid(
                    password, "has " + data.length + " octets of data, not " + CHAP_LENGTH);
        }
        return Rfc6733Messages.group(
                (int) Avps.CHAP_AUTH.code(),
                0,
                true,
                List.of(
                        Avps.CHAP_ALGORITHM.of(ChapAlgorithm.MD5),
                        Avps.CHAP_IDENT.of(Arrays.copyOf(data, 1)),
                        Avps.CHAP_RESPONSE.of(Arrays.copyOfRange(data, 1, CHAP_LENGTH))));
    }

    private long count(DraftAvp octets, int gigawordsCode) throws MessageRejectException {
        DraftAvp gigawords = message.find(gigawordsCode);
        return count(octets) + (gigawords == null ? 0 : (long) gigawords.integer() << 32);
    }

    /** Integer32, or Integer64. */
    private static long count(DraftAvp avp) throws MessageRejectException {
        return avp.data().length == Long.BYTES
                ? ByteBuffer.wrap(avp.data()).getLong()
                : Integer.toUnsignedLong(avp.integer());
    }

    private static Avp culprit(DraftAvp failed) {
        DraftAvp quoted = DraftAvp.inside(failed.data()).orElse(failed);
        Avp twin = AvpMapping.fromDraft(quoted);
        return twin != null ? twin : EnvelopeAvps.wrap(quoted, quoted.isMandatory());
    }
}
