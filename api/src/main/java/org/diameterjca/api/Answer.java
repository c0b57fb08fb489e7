package org.diameterjca.api;

import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** An answer of any application. {@link Request#answer} starts one. */
public class Answer extends Message {
    Answer(byte[] bytes, int[] offsets, @Nullable AnswerDefaults answerDefaults, @Nullable Command command) {
        super(bytes, offsets, answerDefaults, command);
    }

    /** For generated classes. */
    protected Answer(Answer answer, Command command) {
        super(answer, command);
    }

    private Answer(Answer original, Signatures signatures) {
        super(original, signatures);
    }

    /** With another header. */
    private Answer(Answer original, byte[] bytes) {
        super(original, bytes);
    }

    private Answer withOctets(byte[] other) {
        return new Answer(other, Wire.index(other, Wire.HEADER, other.length), answerDefaults, command);
    }

    /** Whether this answer's AVP of that kind is only a default, which the given one replaces. */
    private boolean yieldsTo(Avp avp) {
        int at = offsetOf(avp.key());
        return answerDefaults != null && at >= 0 && answerDefaults.includes(new Avp(bytes, at));
    }

    /**
     * The Result-Code.
     *
     * @throws java.util.NoSuchElementException if a vendor's application sent an {@link #experimentalResult} instead
     */
    public final ResultCode resultCode() {
        return get(Avps.RESULT_CODE);
    }

    /** A vendor's result, which an answer has in place of Result-Code (RFC 6733 section 7.6). */
    public final Optional<ExperimentalResult> experimentalResult() {
        return find(Avps.EXPERIMENTAL_RESULT);
    }

    /** The Result-Code, or else the experimental one, or 0 if neither can be read. */
    public final int resultNumber() {
        int at = offsetOf(Avps.RESULT_CODE.key());
        if (at >= 0 && Wire.avpLength(bytes, at) == Wire.avpHeaderLength(bytes, at) + Integer.BYTES) {
            return Wire.getInt(bytes, at + Wire.avpHeaderLength(bytes, at));
        }
        try {
            return experimentalResult()
                    .flatMap(result -> result.find(Avps.EXPERIMENTAL_RESULT_CODE))
                    .orElse(0L)
                    .intValue();
        } catch (InvalidMessageException unreadable) {
            return 0;
        }
    }

    /** Whether the Result-Code, or else the experimental one, is 2xxx. */
    public final boolean isSuccess() {
        int number = resultNumber();
        return (number == 0 && has(Avps.RESULT_CODE)) ? resultCode().isSuccess() : number / 1000 == 2;
    }

    /** The E bit: the answer follows the error grammar of RFC 6733 section 7.2, not its command's. */
    public final boolean isError() {
        return hasFlag(Wire.ERROR);
    }

    /** A copy with the E bit set, which a permanent failure may have too (RFC 6733 section 7.1.5). */
    public final Answer asError() {
        byte[] copy = encode();
        copy[Wire.FLAGS] = (byte) (flags() | Wire.ERROR);
        return new Answer(this, copy);
    }

    /**
     * A copy that also has those of the given AVPs whose code and vendor it lacks. A test can complete an answer so, as
     * the adapter would, before it uses a {@link Validator}.
     */
    public final Answer withDefaults(List<Avp> defaults) {
        Answer answer = this;
        if (answerDefaults != null
                && !defaults.equals(answerDefaults.ofSuccess())
                && !defaults.equals(answerDefaults.ofOthers())) {
            for (Avp avp : defaults) {
                answer = yieldsTo(avp) ? answer.with(avp) : answer;
            }
        }
        return answer.lacksNoneOf(defaults) ? answer : withOctets(answer.encodeWithDefaults(defaults));
    }

    /** A copy with these identifiers. A built answer has those of its request already. */
    public final Answer withIds(int hopByHopId, int endToEndId) {
        return new Answer(this, encodeWithIds(hopByHopId, endToEndId));
    }

    /** A copy that has this {@link #command}. Another command code throws an {@link IllegalArgumentException}. */
    public final Answer as(Command other) {
        return new Answer(this, other);
    }

    /** An answer with this header and other AVPs. */
    public final Answer withAvps(List<Avp> avps) {
        return withOctets(encodeWithAvps(avps));
    }

    /** A copy with this AVP in place of any with its code and vendor, or else at the end. */
    public final Answer with(Avp avp) {
        return withOctets(encodeWith(avp));
    }

    /** A copy that reports these {@link #signatures}, as a test of a bean may need. It signs nothing. */
    public final Answer withSignatures(Signatures signatures) {
        return new Answer(this, signatures);
    }

    /** A copy with this AVP at the end, besides any of its kind. It replaces one of the {@link AnswerDefaults}. */
    public final Answer plus(Avp avp) {
        return withOctets(yieldsTo(avp) ? encodeWith(avp) : encodePlus(avp));
    }

    /** A copy without any AVP of this kind. Members of groups stay. */
    public final Answer without(AvpDefinition<?> definition) {
        return withAvps(avpsWithout(definition.key()));
    }

    /** Builds one {@link Answer}. The adapter adds Origin-Host and Origin-Realm. */
    public static class Builder extends AvpBuilder {
        private static final Avp SUCCESS = Avps.RESULT_CODE.of(ResultCode.SUCCESS);

        private final Request request;
        private final boolean error;

        /** For generated classes. */
        protected Builder(Request request, ResultCode result) {
            this(
                    request,
                    result.equals(ResultCode.SUCCESS) ? SUCCESS : Avps.RESULT_CODE.of(result),
                    result.isProtocolError());
        }

        /** For generated classes. */
        protected Builder(Request request, ExperimentalResult result) {
            this(request, Avps.EXPERIMENTAL_RESULT.of(result), false);
        }

        private Builder(Request request, Avp result, boolean error) {
            this.request = request;
            this.error = error;
            append(result);
        }

        @Override
        public Builder add(Avp avp) {
            super.add(avp);
            return this;
        }

        @Override
        public <T> Builder add(AvpDefinition<T> definition, T value) {
            super.add(definition, value);
            return this;
        }

        @Override
        public Builder set(Avp avp) {
            super.set(avp);
            return this;
        }

        @Override
        public <T> Builder set(AvpDefinition<T> definition, T value) {
            super.set(definition, value);
            return this;
        }

        @Override
        public Builder remove(AvpDefinition<?> definition) {
            super.remove(definition);
            return this;
        }

        /**
         * The answer, with the request's identifiers, P bit, Session-Id and Proxy-Info (RFC 6733 section 6.2), and what
         * else a known command repeats: its {@link Command#echoedAvps}.
         */
        public Answer build() {
            AnswerDefaults defaults = request.answerDefaults;
            return AnswerEncoder.encode(
                    request,
                    this,
                    defaults == null ? List.of() : isSuccess() ? defaults.ofSuccess() : defaults.ofOthers(),
                    error);
        }

        /** By Result-Code alone. The adapter completes a vendor's success afterwards. */
        private boolean isSuccess() {
            int index = indexOf(Avps.RESULT_CODE.key());
            Avp result = index < 0 ? null : avps.get(index);
            return result != null && result.dataLength() == Integer.BYTES && Formats.readInt(result) / 1000 == 2;
        }
    }
}
