package org.diameterjca.api;

import java.util.Arrays;
import java.util.List;

/** Corrects the three errors that {@link Validator#repair} lists. What it cannot parse is left for the validator. */
record MessageRepair(Dictionary dictionary, int maxDepth) {
    Message repair(Message message) {
        List<Avp> avps = message.avps();
        List<Avp> repaired = repair(avps, 0);
        return repaired.equals(avps) || Wire.HEADER + Wire.lengthOf(repaired) > Wire.MAX_LENGTH
                ? message
                : Message.decode(message.encodeWithAvps(repaired));
    }

    private List<Avp> repair(List<Avp> avps, int depth) {
        return avps.stream().map(avp -> repair(avp, depth)).toList();
    }

    private Avp repair(Avp avp, int depth) {
        AvpDefinition<?> definition = dictionary.definition(avp.key());
        if (definition == null) {
            return avp;
        }
        Avp repaired = avp;
        if (definition.type().isText()) {
            repaired = withoutTrailingNulls(avp);
        } else if (definition.type().isGrouped() && depth < maxDepth && !avp.is(Avps.FAILED_AVP)) {
            repaired = withRepairedMembers(avp, depth + 1);
        }
        return definition.mandatoryBit == AvpDefinition.MandatoryBit.SET && !avp.isMandatory()
                ? Avp.create(avp.code(), avp.flags() | Wire.MANDATORY, avp.vendorId(), repaired.data())
                : repaired;
    }

    private static Avp withoutTrailingNulls(Avp avp) {
        int end = avp.end();
        while (end > avp.dataOffset() && avp.bytes[end - 1] == 0) {
            end--;
        }
        return end == avp.end() ? avp : avp.withData(Arrays.copyOfRange(avp.bytes, avp.dataOffset(), end));
    }

    private Avp withRepairedMembers(Avp group, int depth) {
        Avp padded = group.dataLength() == Wire.padded(group.dataLength())
                ? group
                : group.withData(Arrays.copyOf(group.data(), Wire.padded(group.dataLength())));
        try {
            List<Avp> members = Group.inside(padded).avps();
            List<Avp> repaired = repair(members, depth);
            boolean lacksOnlyPadding = members.isEmpty()
                    || members.get(members.size() - 1).end() - padded.dataOffset() <= group.dataLength();
            if (!lacksOnlyPadding) {
                return group;
            }
            return repaired.equals(members) ? padded : group.withData(Wire.concatenate(0, repaired));
        } catch (InvalidMessageException notAGroup) {
            return group;
        }
    }
}
