package org.diameterjca.api;

import java.util.EnumSet;
import java.util.Set;
import java.util.function.IntConsumer;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** Validates AVPs and their members, and throws for the first one that violates its definition or the grammar. */
record AvpChecker(Dictionary dictionary, int maxDepth, Set<Check> ignored) {
    enum Check {
        FLAG_RULES,
        EXCLUSIONS,
        UNKNOWN_AVPS
    }

    private static final Set<Check> ALL_CHECKS = Set.of(Check.values());
    static final IntConsumer NO_VISITOR = offset -> {};

    AvpChecker ignoring(Check check) {
        Set<Check> more = EnumSet.of(check);
        more.addAll(ignored);
        return new AvpChecker(dictionary, maxDepth, more);
    }

    /** This checker, which knows the command's own AVPs too. */
    AvpChecker with(Command command) {
        return command.ownDictionary == null
                ? this
                : new AvpChecker(dictionary.under(command.ownDictionary), maxDepth, ignored);
    }

    private boolean makes(Check check) {
        return !ignored.contains(check);
    }

    /** The visitor gets the offset of each AVP that has passed. */
    void check(Message message, Grammar grammar, IntConsumer visitor) {
        check(message, grammar, 0, true, visitor);
    }

    void checkNamedOnly(AvpContainer container, Grammar grammar, IntConsumer visitor) {
        check(container, grammar, 0, false, visitor);
    }

    /** For a command with no known grammar. Whether an unknown AVP matters there is for the application to say. */
    void checkThoseFromFiles(Message message) {
        if (!dictionary.hasFiles()) {
            return;
        }
        AvpChecker lenient = new AvpChecker(dictionary, maxDepth, ALL_CHECKS);
        for (Avp avp : message.avps()) {
            AvpDefinition<?> definition = dictionary.definition(avp.key());
            if (definition != null && definition.isFromFile()) {
                lenient.check(avp, definition, 0);
            }
        }
    }

    private void check(AvpContainer container, Grammar grammar, int depth, boolean unnamedToo, IntConsumer visitor) {
        // A bit for each of the first 64 rules. The AVPs of later rules are looked up.
        long seen = 0;
        for (int offset : container.offsets) {
            int index = grammar.indexOf(Wire.avpKey(container.bytes, offset));
            if (index >= 0) {
                Grammar.Rule rule = grammar.rules[index];
                boolean repeated = rule.max() < container.offsets.length
                        && (index < Long.SIZE
                                ? isSet(seen, index)
                                : container.offsetOf(rule.avp().key()) != offset);
                seen |= index < Long.SIZE ? 1L << index : 0;
                if (repeated || rule.max() == 0 || (rule.fixed() && offset != container.offsets[0])) {
                    checkOccurrence(container, offset, rule);
                }
                if (!rule.avp().isPlainlyValid(container.bytes, offset)) {
                    check(new Avp(container.bytes, offset), rule.avp(), depth);
                }
            } else if (unnamedToo) {
                Avp avp = new Avp(container.bytes, offset);
                AvpDefinition<?> definition = dictionary.definition(avp.key());
                if (definition != null
                        && !grammar.extensible
                        && makes(Check.EXCLUSIONS)
                        && (avp.isMandatory() || !definition.isFromFile())) {
                    throw notAllowed(definition, avp);
                }
                check(avp, definition, depth);
            }
            visitor.accept(offset);
        }
        for (int index : grammar.required) {
            Grammar.Rule rule = grammar.rules[index];
            if (!(index < Long.SIZE ? isSet(seen, index) : container.has(rule.avp()))
                    || (rule.min() > 1 && container.all(rule.avp()).size() < rule.min())) {
                throw Faults.missing(rule.avp(), "is missing");
            }
        }
    }

    private static boolean isSet(long bits, int index) {
        return (bits & (1L << index)) != 0;
    }

    private void checkOccurrence(AvpContainer container, int offset, Grammar.Rule rule) {
        Avp avp = new Avp(container.bytes, offset);
        if (rule.max() == 0) {
            if (makes(Check.EXCLUSIONS)) {
                throw notAllowed(rule.avp(), avp);
            }
        } else if (rule.max() < container.offsets.length
                && container.all(rule.avp()).stream()
                                .filter(other -> other.offset <= offset)
                                .count()
                        > rule.max()) {
            throw new InvalidMessageException(
                    ResultCode.AVP_OCCURS_TOO_MANY_TIMES, rule.avp() + " occurs more often than " + rule.max(), avp);
        } else if (rule.fixed()) {
            throw Faults.missing(rule.avp(), "must be the first AVP");
        }
    }

    void check(Avp avp, @Nullable AvpDefinition<?> definition, int depth) {
        if ((avp.flags() & Wire.VENDOR) != 0 && avp.vendorId() == 0) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_BITS, Printer.unknownName(avp) + " has the V bit but the Vendor-ID 0", avp);
        }
        if (definition == null) {
            // A RADIUS attribute's value is not checked, since a RADIUS server wouldn't refuse a request for it.
            if (avp.isMandatory() && makes(Check.UNKNOWN_AVPS) && !dictionary.supports(avp)) {
                throw new InvalidMessageException(
                        ResultCode.AVP_UNSUPPORTED, Printer.unknownName(avp) + " is unknown and has the M bit", avp);
            }
            return;
        }
        checkFlags(avp, definition);
        if (!definition.type().isGrouped()) {
            definition.check(avp);
        } else if (!avp.is(Avps.FAILED_AVP)) { // whose members are faulty by design
            checkGroup(avp, definition, depth + 1);
        }
    }

    private void checkFlags(Avp avp, AvpDefinition<?> definition) {
        AvpDefinition.MandatoryBit forbidding =
                avp.isMandatory() ? AvpDefinition.MandatoryBit.CLEAR : AvpDefinition.MandatoryBit.SET;
        if (definition.mandatoryBit == forbidding && makes(Check.FLAG_RULES)) {
            String rule = avp.isMandatory() ? " must not have the M bit" : " must have the M bit";
            throw new InvalidMessageException(ResultCode.INVALID_AVP_BITS, definition + rule, avp);
        }
    }

    private void checkGroup(Avp avp, AvpDefinition<?> definition, int depth) {
        if (depth > maxDepth) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "Groups are nested deeper than the limit of " + maxDepth + " at " + definition,
                    avp.withData(new byte[0]));
        }
        Group members = Group.inside(avp);
        try {
            (definition.members.lenient ? ignoring(Check.UNKNOWN_AVPS) : this)
                    .check(members, definition.members.grammar(), depth, true, NO_VISITOR);
            if (avp.is(Avps.VENDOR_SPECIFIC_APPLICATION_ID)) {
                CrossRules.checkOneApplicationId(members);
            }
        } catch (InvalidMessageException e) {
            throw e.within(avp, definition.name());
        }
    }

    private static InvalidMessageException notAllowed(AvpDefinition<?> definition, Avp avp) {
        return new InvalidMessageException(ResultCode.AVP_NOT_ALLOWED, definition + " is not allowed here", avp);
    }
}
