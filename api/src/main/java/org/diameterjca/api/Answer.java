package org.diameterjca.api;

import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter answer of any application: a message with the R bit clear (RFC 6733 sections 3 and 6.2). Create one with
 * {@link Request#answer(ResultCode)}. It is immutable, so the methods that change it return a copy.
 */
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
     * Returns the Result-Code (RFC 6733 section 7.1).
     *
     * @throws java.util.NoSuchElementException if the answer has an {@link #experimentalResult} instead
     */
    public final ResultCode resultCode() {
        return get(Avps.RESULT_CODE);
    }

    /** Returns the vendor-specific result that an answer may have in place of Result-Code (RFC 6733 section 7.6). */
    public final Optional<ExperimentalResult> experimentalResult() {
        return find(Avps.EXPERIMENTAL_RESULT);
    }

    /** Returns the Result-Code, or else the Experimental-Result-Code, or 0 if neither can be read. */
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

    /** Returns true if the Result-Code, or else the Experimental-Result-Code, is 2xxx. */
    public final boolean isSuccess() {
        int number = resultNumber();
        return (number == 0 && has(Avps.RESULT_CODE)) ? resultCode().isSuccess() : number / 1000 == 2;
    }

    /**
     * Returns true if the E bit is set. Such an answer follows the error grammar of RFC 6733 section 7.2 instead of its
     * command's grammar.
     */
    public final boolean isError() {
        return hasFlag(Wire.ERROR);
    }

    /** Returns a copy with the E bit set. RFC 6733 section 7.1.5 allows that for a permanent failure too. */
    public final Answer asError() {
        byte[] copy = encode();
        copy[Wire.FLAGS] = (byte) (flags() | Wire.ERROR);
        return new Answer(this, copy);
    }

    /**
     * Returns a copy with each of the given AVPs added, unless the answer already has an AVP with that code and vendor.
     * A test can use this to complete an answer as the adapter would, before it calls a {@link Validator}.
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

    /** Returns a copy with these identifiers. An answer from a builder already has those of its request. */
    public final Answer withIds(int hopByHopId, int endToEndId) {
        return new Answer(this, encodeWithIds(hopByHopId, endToEndId));
    }

    /**
     * Returns a copy that is validated and printed as the given {@link #command}.
     *
     * @throws IllegalArgumentException if the command has a different command code
     */
    public final Answer as(Command other) {
        return new Answer(this, other);
    }

    /** Returns an answer with the same header and the given AVPs. */
    public final Answer withAvps(List<Avp> avps) {
        return withOctets(encodeWithAvps(avps));
    }

    /** Returns a copy in which this AVP replaces all with the same code and vendor, or is appended if there is none. */
    public final Answer with(Avp avp) {
        return withOctets(encodeWith(avp));
    }

    /** Returns a copy that reports these {@link #signatures}, for use in tests. Nothing is actually signed. */
    public final Answer withSignatures(Signatures signatures) {
        return new Answer(this, signatures);
    }

    /**
     * Returns a copy with this AVP appended. Existing AVPs with the same code and vendor are kept, unless the adapter
     * added them as defaults, as it does with Origin-Host.
     */
    public final Answer plus(Avp avp) {
        return withOctets(yieldsTo(avp) ? encodeWith(avp) : encodePlus(avp));
    }

    /** Returns a copy without the top-level AVPs of this definition. Members of Grouped AVPs are kept. */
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
         * Builds the answer. It takes the identifiers, P bit, Session-Id and Proxy-Info from the request (RFC 6733
         * section 6.2). For a known command it also copies the request's {@link Command#echoedAvps}.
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
