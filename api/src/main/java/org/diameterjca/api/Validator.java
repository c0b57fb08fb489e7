package org.diameterjca.api;

import java.util.Set;
import java.util.function.IntConsumer;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Validates messages against a dictionary: header bits, AVP flags, lengths, values, and the grammars of commands and
 * Grouped AVPs. The adapter validates every message, so this class is mainly useful in unit tests. It is immutable.
 *
 * <p>If a command's grammar is unknown, only the base protocol's routing and result AVPs are checked, along with any
 * AVPs that dictionary files define.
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

    /** Returns a strict validator that allows Grouped AVPs to be nested 32 levels deep. */
    public static Validator of(Dictionary dictionary) {
        return new Validator(dictionary, new AvpChecker(dictionary, DEFAULT_MAX_GROUP_DEPTH, Set.of()));
    }

    /**
     * Returns a copy with a different limit on the nesting of Grouped AVPs, like the setting {@code maxGroupDepth}.
     *
     * @throws IllegalArgumentException unless the limit is 1 to 256
     */
    public Validator withMaxGroupDepth(int levels) {
        if (levels < 1 || levels > HIGHEST_MAX_GROUP_DEPTH) {
            throw new IllegalArgumentException(
                    "the maximum group depth must be 1 to " + HIGHEST_MAX_GROUP_DEPTH + ", not " + levels);
        }
        return new Validator(dictionary, new AvpChecker(dictionary, levels, checker.ignored()));
    }

    /**
     * Returns a copy that accepts a known AVP whose M bit violates its flag rule (RFC 6733 section 4.5). The adapter
     * validates answers from peers in this way, and also their requests if {@code strictAvpFlags} is off.
     */
    public Validator ignoringFlagRules() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.FLAG_RULES));
    }

    /**
     * Returns a copy that accepts a known AVP in a command or group whose grammar does not allow it. An AVP that is
     * missing or occurs too often is still an error. The adapter validates answers from peers in this way.
     */
    public Validator ignoringExclusions() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.EXCLUSIONS));
    }

    /**
     * Returns a copy that accepts an AVP that has the M bit but is not in the dictionary. The adapter validates the
     * messages that beans send in this way.
     */
    public Validator ignoringUnknownAvps() {
        return new Validator(dictionary, checker.ignoring(AvpChecker.Check.UNKNOWN_AVPS));
    }

    /**
     * Validates a whole message.
     *
     * @throws InvalidMessageException for the first error found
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
     * Returns the message with three common equipment bugs corrected: a Grouped AVP whose length omits the padding of
     * its last member, text with trailing NUL characters, and a missing M bit. Other errors are left as they are. The
     * adapter applies this to the messages of a peer that is configured as {@code lenient}.
     */
    public Message repair(Message message) {
        return new MessageRepair(dictionary, checker.maxDepth()).repair(message);
    }

    /**
     * Validates one AVP, including its members.
     *
     * @throws InvalidMessageException for the first error found
     */
    public void validate(Avp avp) {
        checker.check(avp, dictionary.definition(avp.key()), 0);
    }

    /**
     * Validates one AVP against the given definition, including its members.
     *
     * @throws InvalidMessageException for the first error found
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
