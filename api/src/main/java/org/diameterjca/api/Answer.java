package org.diameterjca.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;

/** An answer of any application. {@link Request#answer} starts one. */
public class Answer extends Message {
    Answer(byte[] bytes, int[] offsets) {
        super(bytes, offsets);
    }

    /** Internal: only the generated commands may call it. */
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

    private Answer(byte[] bytes) {
        super(bytes, Wire.index(bytes, Wire.HEADER, bytes.length));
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
        return has(Avps.RESULT_CODE) ? resultCode().isSuccess() : resultNumber() / 1000 == 2;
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
        return new Answer(encodeWithDefaults(defaults));
    }

    /** A copy with these identifiers. A built answer has those of its request already. */
    public final Answer withIds(int hopByHopId, int endToEndId) {
        return new Answer(this, encodeWithIds(hopByHopId, endToEndId));
    }

    /** An answer with this header and other AVPs. */
    public final Answer withAvps(List<Avp> avps) {
        return new Answer(encodeWithAvps(avps));
    }

    /** A copy with this AVP in place of any with its code and vendor, or else at the end. */
    public final Answer with(Avp avp) {
        return new Answer(encodeWith(avp));
    }

    /** A copy that reports these {@link #signatures}, as a test of a bean may need. It signs nothing. */
    public final Answer withSignatures(Signatures signatures) {
        return new Answer(this, signatures);
    }

    /** A copy with this AVP at the end, besides any of its kind. */
    public final Answer plus(Avp avp) {
        return new Answer(encodePlus(avp));
    }

    /** A copy without any AVP of this kind. Members of groups stay. */
    public final Answer without(AvpDefinition<?> definition) {
        return withAvps(avpsWithout(definition.key()));
    }

    /** Builds one {@link Answer}. The adapter adds Origin-Host and Origin-Realm. */
    public static class Builder extends AvpBuilder {
        /** A known command's answer repeats those of these that its grammar names. */
        private static final List<AvpDefinition<?>> REPEATED = List.of(
                Avps.AUTH_REQUEST_TYPE,
                Avps.ACCOUNTING_RECORD_TYPE,
                Avps.ACCOUNTING_RECORD_NUMBER,
                Avps.ACCOUNTING_SUB_SESSION_ID);

        private final Request request;
        private final boolean error;

        /** Internal: only the generated commands may call it. */
        protected Builder(Request request, ResultCode result) {
            this(request, Avps.RESULT_CODE.of(result), result.isProtocolError());
        }

        Builder(Request request, Avp result, boolean error) {
            this.request = request;
            this.error = error;
            avps.add(result);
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
         * else a known command repeats: the application id, Auth-Request-Type, and a record's type and numbers.
         */
        public Answer build() {
            List<Avp> all = new ArrayList<>(avps.size() + 4);
            repeat(Avps.SESSION_ID, all);
            Command command = Dictionary.standard()
                    .command(request.applicationId(), request.commandCode())
                    .orElse(null);
            if (command != null && command.isProxiable() && !error) {
                addApplicationId(Avps.AUTH_APPLICATION_ID, command, all);
                addApplicationId(Avps.ACCT_APPLICATION_ID, command, all);
                for (AvpDefinition<?> definition : REPEATED) {
                    if (command.answer.names(definition)) {
                        repeat(definition, all);
                    }
                }
            }
            all.addAll(avps);
            if (!has(Avps.PROXY_INFO)) {
                all.addAll(request.all(Avps.PROXY_INFO));
            }
            return new Answer(encode(
                    (request.flags() & Wire.PROXIABLE) | (error ? Wire.ERROR : 0),
                    request.commandCode(),
                    request.applicationId(),
                    request.hopByHopId(),
                    request.endToEndId(),
                    sessionIdFirst(all)));
        }

        private void addApplicationId(AvpDefinition<Long> definition, Command command, List<Avp> all) {
            if (command.answer.names(definition) && !has(definition)) {
                all.add(definition.of(request.applicationId()));
            }
        }

        /** With our own flags: a lenient setting may have let the request's wrong ones in. */
        private void repeat(AvpDefinition<?> definition, List<Avp> all) {
            Avp avp = request.first(definition);
            if (avp != null && !has(definition)) {
                all.add(avp.flags() == Wire.MANDATORY ? avp : definition.ofData(avp.data()));
            }
        }
    }
}
