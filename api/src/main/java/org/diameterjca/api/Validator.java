package org.diameterjca.api;

import java.util.Set;
import java.util.function.IntConsumer;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Checks messages against a dictionary: header bits, AVP flags, lengths, values, and the grammar of commands and
 * groups. The adapter does this for every message; a unit test can do it too. Of a command with no known grammar,
 * only the base protocol's routing and result AVPs are checked, and those that dictionary files define.
 */
public final class Validator {
    private static final int DEFAULT_MAX_GROUP_DEPTH = 32;
    private static final int HIGHEST_MAX_GROUP_DEPTH = 256;
    private static final int UNBOUNDED = Integer.MAX_VALUE;

    private static final Grammar ANY_REQUEST = new Grammar(
            true,
            new Grammar.Rule(Avps.SESSION_ID, 0, 1, false),
            new Grammar.Rule(Avps.ORIGIN_HOST, 1, 1, false),
            new Grammar.Rule(Avps.ORIGIN_REALM, 1, 1, false),
            new Grammar.Rule(Avps.DESTINATION_HOST, 0, 1, false),
            new Grammar.Rule(Avps.DESTINATION_REALM, 0, 1, false),
            new Grammar.Rule(Avps.PROXY_INFO, 0, UNBOUNDED, false),
            new Grammar.Rule(Avps.ROUTE_RECORD, 0, UNBOUNDED, false));

    /** Also the grammar of an answer with the E bit (RFC 6733 section 7.2). */
    private static final Grammar ANY_ANSWER = new Grammar(
            true,
            new Grammar.Rule(Avps.SESSION_ID, 0, 1, false),
            new Grammar.Rule(Avps.ORIGIN_HOST, 1, 1, false),
            new Grammar.Rule(Avps.ORIGIN_REALM, 1, 1, false),
            new Grammar.Rule(Avps.DESTINATION_HOST, 0, 0, false),
            new Grammar.Rule(Avps.DESTINATION_REALM, 0, 0, false),
            new Grammar.Rule(Avps.RESULT_CODE, 0, 1, false),
            new Grammar.Rule(Avps.EXPERIMENTAL_RESULT, 0, 1, false),
            new Grammar.Rule(Avps.ERROR_MESSAGE, 0, 1, false),
            new Grammar.Rule(Avps.PROXY_INFO, 0, UNBOUNDED, false));

    private final Dictionary dictionary;
    private final AvpChecker checker;

    private Validator(Dictionary dictionary, AvpChecker checker) {
        this.dictionary = dictionary;
        this.checker = checker;
    }

    /** A strict validator that allows 32 levels of groups. */
    public static Validator of(Dictionary dictionary) {
        return new Validator(dictionary, new AvpChecker(dictionary, DEFAULT_MAX_GROUP_DEPTH, Set.of()));
    }

    /**
     * This validator with another limit on groups within groups, like the adapter's setting {@code maxGroupDepth}.
     *
     * @throws IllegalArgumentException unless the limit is 1 to 256
     */
    public Validator withMaxGroupDepth(int levels) {
        if (levels < 1 || levels > HIGHEST_MAX_GROUP_DEPTH) {
            throw new IllegalArgumentException(
                    "a limit on the depth of groups is 1 to " + HIGHEST_MAX_GROUP_DEPTH + ", not " + levels);
        }
        return new Validator(dictionary, new AvpChecker(dictionary, levels, checker.ignored()));
    }

    /**
     * This validator, accepting a known AVP whose M bit breaks its rule (RFC 6733 section 4.5). The adapter checks
     * peers' answers in this way, and their requests if {@code strictAvpFlags} is off.
     */
    public Validator ignoringFlagRules() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.FLAG_RULES));
    }

    /**
     * This validator, accepting a known AVP in a command or group that doesn't allow it. One that is missing, or occurs
     * too often, is still a fault. The adapter checks peers' answers in this way.
     */
    public Validator ignoringExclusions() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.EXCLUSIONS));
    }

    /**
     * This validator, accepting an AVP that has the M bit and is not in the dictionary. The adapter checks what a bean
     * sends in this way.
     */
    public Validator ignoringUnknownAvps() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.UNKNOWN_AVPS));
    }

    /**
     * Checks a whole message.
     *
     * @throws InvalidMessageException for the first fault
     */
    public void validate(Message message) {
        validate(message, AvpChecker.NO_VISITOR);
    }

    void validate(Message message, IntConsumer visitor) {
        try {
            Command command = dictionary.commandOf(message);
            if (message instanceof Answer answer) {
                validateAnswer(answer, command, visitor);
            } else {
                validateRequest(message, command, visitor);
            }
        } catch (InvalidMessageException e) {
            throw e.in(message);
        }
    }

    /**
     * The message without three faults that some equipment has: a group whose length leaves out its last member's
     * padding, text that ends in nulls, and a missing M bit. The adapter reads a {@code lenient} peer's messages in
     * this way. Any other fault stays.
     */
    public Message repair(Message message) {
        return new MessageRepair(dictionary, checker.maxDepth()).repair(message);
    }

    /**
     * Checks one AVP, with its members.
     *
     * @throws InvalidMessageException for the first fault
     */
    public void validate(Avp avp) {
        checker.check(avp, dictionary.definition(avp.key()), 0);
    }

    /**
     * Checks one AVP by this definition, with its members.
     *
     * @throws InvalidMessageException for the first fault
     */
    public void validate(Avp avp, AvpDefinition<?> definition) {
        checker.check(avp, definition, 0);
    }

    private void validateRequest(Message request, @Nullable Command command, IntConsumer visitor) {
        if (request.hasFlag(Wire.ERROR)) {
            throw new InvalidMessageException(ResultCode.INVALID_HDR_BITS, "A request can't have the E bit");
        }
        if (command == null) {
            checker.checkNamedOnly(request, ANY_REQUEST, visitor);
            checker.checkThoseFromFiles(request);
            return;
        }
        if (request.isProxiable() && !command.isProxiable()) {
            throw new InvalidMessageException(ResultCode.INVALID_HDR_BITS, command + " can't have the P bit");
        }
        checker.with(command).check(request, command.request, visitor);
        CrossRules.check(request);
    }

    private void validateAnswer(Answer answer, @Nullable Command command, IntConsumer visitor) {
        if (command == null || answer.isError()) {
            checker.checkNamedOnly(answer, ANY_ANSWER, visitor);
            if (!answer.isError()) {
                checker.checkThoseFromFiles(answer);
            }
        } else {
            checker.with(command).check(answer, command.answer, visitor);
            CrossRules.check(answer);
        }
        if (!answer.has(Avps.RESULT_CODE) && !answer.has(Avps.EXPERIMENTAL_RESULT)) {
            throw Faults.missing(Avps.RESULT_CODE, "is missing");
        }
    }
}
