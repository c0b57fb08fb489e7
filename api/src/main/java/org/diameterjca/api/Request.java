package org.diameterjca.api;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * A Diameter request of any application: a message with the R bit set (RFC 6733 section 3). It is immutable, so the
 * methods that change it return a copy. The subclasses of {@link TypedRequest} are typed views of it.
 */
public class Request extends Message {
    Request(byte[] bytes, int[] offsets, @Nullable Command command) {
        super(bytes, offsets, null, command);
    }

    Request(Request request, Command command) {
        super(request, command);
    }

    private Request(Request original, Signatures signatures) {
        super(original, signatures);
    }

    /** With another header. */
    private Request(Request original, byte[] bytes) {
        super(original, bytes);
    }

    private Request(byte[] bytes, @Nullable Command command) {
        this(bytes, Wire.index(bytes, Wire.HEADER, bytes.length), command);
    }

    private Request(Request original, AnswerDefaults answerDefaults) {
        super(original, answerDefaults);
    }

    /**
     * Returns a builder for a request. When the request is sent, the adapter adds Origin-Host, Origin-Realm and the
     * identifiers, and a Session-Id if there is none.
     */
    public static Builder builder(long applicationId, int commandCode) {
        return new Builder(applicationId, commandCode);
    }

    /** Returns a builder for a request of a command from a {@link Dictionary}. */
    public static Builder builder(Command command) {
        return new Builder(command);
    }

    /**
     * Returns a copy that is validated and printed as the given {@link #command}.
     *
     * @throws IllegalArgumentException if the command has a different command code
     */
    public final Request as(Command other) {
        return new Request(this, other);
    }

    /** Returns a builder for the answer to this request. A protocol error (3xxx) sets the E bit. */
    public Answer.Builder answer(ResultCode result) {
        return new Answer.Builder(this, result);
    }

    /** Returns a builder for an answer that has a vendor's Experimental-Result in place of Result-Code. */
    public final Answer.Builder answer(ExperimentalResult result) {
        return new Answer.Builder(this, result);
    }

    /**
     * Internal: returns a copy whose answers get these default AVPs when they are built. A further copy with different
     * AVPs loses the defaults.
     */
    public final Request withAnswerDefaults(AnswerDefaults defaults) {
        return new Request(this, defaults);
    }

    /** Returns true if the T bit is set: the request may be a duplicate of one that was sent before. */
    public final boolean isRetransmitted() {
        return hasFlag(Wire.RETRANSMITTED);
    }

    /**
     * Returns a copy with the T bit set, for resending a request that may already have arrived. The copy keeps the
     * End-to-End Identifier.
     */
    public final Request asRetransmitted() {
        byte[] copy = encode();
        copy[Wire.FLAGS] = (byte) (flags() | Wire.RETRANSMITTED);
        return new Request(this, copy);
    }

    /**
     * Returns a copy with these identifiers. The adapter replaces them when it sends the request, except for the
     * End-to-End Identifier of a request with the T bit.
     */
    public final Request withIds(int hopByHopId, int endToEndId) {
        return new Request(this, encodeWithIds(hopByHopId, endToEndId));
    }

    /** Returns a copy with each of the given AVPs added, unless one with that code and vendor is already present. */
    public final Request withDefaults(List<Avp> defaults) {
        byte[] complete = encodeWithDefaults(defaults);
        return complete == bytes ? new Request(bytes, offsets, command) : new Request(complete, command);
    }

    /** Returns a request with the same header and the given AVPs. */
    public final Request withAvps(List<Avp> avps) {
        return new Request(encodeWithAvps(avps), command);
    }

    /** Returns a copy in which this AVP replaces all with the same code and vendor, or is appended if there is none. */
    public final Request with(Avp avp) {
        return new Request(encodeWith(avp), command);
    }

    /** Returns a copy that reports these {@link #signatures}, for use in tests. Nothing is actually signed. */
    public final Request withSignatures(Signatures signatures) {
        return new Request(this, signatures);
    }

    /** Returns a copy with this AVP appended. Existing AVPs with the same code and vendor are kept. */
    public final Request plus(Avp avp) {
        return new Request(encodePlus(avp), command);
    }

    /** Returns a copy without the top-level AVPs of this definition. Members of Grouped AVPs are kept. */
    public final Request without(AvpDefinition<?> definition) {
        return withAvps(avpsWithout(definition.key()));
    }

    /** Builds one {@link Request}. */
    public static class Builder extends AvpBuilder {
        private static final List<AvpDefinition<Long>> APPLICATION_IDS =
                List.of(Avps.AUTH_APPLICATION_ID, Avps.ACCT_APPLICATION_ID);
        private static final int AA = 265;
        private static final int DIAMETER_EAP = 268;
        private static final int CAPABILITIES_UPDATE = 328;

        private final int commandCode;
        private long applicationId;
        private @Nullable Command own;

        /** For generated classes. */
        protected Builder(Command command) {
            this(command.applicationId(), command.code());
            this.own = command.ownDictionary == null ? null : command;
        }

        /** For generated classes. */
        protected Builder(long applicationId, int commandCode) {
            if (commandCode >>> 24 != 0) {
                throw new IllegalArgumentException("a command code must be 0 to 16777215, not " + commandCode);
            }
            this.commandCode = commandCode;
            this.applicationId = Wire.checkedUnsigned(applicationId, "an application id");
        }

        /** Sets the application id, for a command that several applications share. Base accounting has the id 3. */
        public Builder applicationId(long id) {
            applicationId = Wire.checkedUnsigned(id, "an application id");
            return this;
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
         * Builds the request. For a known command, the Auth-Application-Id or Acct-Application-Id is added. An
         * AA-Request or Diameter-EAP-Request without Auth-Request-Type gets AUTHORIZE_AUTHENTICATE, as RFC 7155 section
         * 3.1 recommends.
         */
        public Request build() {
            Command command = own != null ? own : Dictionary.standard().known(applicationId, commandCode);
            // RFC 6737 section 4 forbids proxying a CUR.
            boolean proxiable = command == null ? commandCode != CAPABILITIES_UPDATE : command.isProxiable();
            List<Avp> all = new ArrayList<>(avps.size() + 2);
            if (command != null && proxiable) {
                for (AvpDefinition<Long> id : APPLICATION_IDS) {
                    if (!has(id) && needs(command, id)) {
                        all.add(id.of(applicationId));
                    }
                }
                if (needsVendorSpecificId(command)) {
                    all.add(Avps.VENDOR_SPECIFIC_APPLICATION_ID.of(VendorSpecificApplicationId.builder()
                            .addVendorId(command.vendorId())
                            .add(idOf(command), applicationId)
                            .build()));
                }
                if ((commandCode == AA || commandCode == DIAMETER_EAP)
                        && !has(Avps.AUTH_REQUEST_TYPE)
                        && (own == null || own.request.requires(Avps.AUTH_REQUEST_TYPE))) {
                    all.add(Avps.AUTH_REQUEST_TYPE.of(AuthRequestType.AUTHORIZE_AUTHENTICATE));
                }
            }
            all.addAll(avps);
            int flags = Wire.REQUEST | (proxiable ? Wire.PROXIABLE : 0);
            return new Request(encode(flags, commandCode, applicationId, 0, 0, sessionIdFirst(all)), own);
        }

        private boolean needs(Command command, AvpDefinition<Long> id) {
            if (own != null && command.request.requires(id)) {
                return true;
            }
            return command.request.names(id)
                    && !has(Avps.VENDOR_SPECIFIC_APPLICATION_ID)
                    && !needsVendorSpecificId(command);
        }

        private boolean needsVendorSpecificId(Command command) {
            return command.vendorId() != 0
                    && command.request.names(Avps.VENDOR_SPECIFIC_APPLICATION_ID)
                    && !has(Avps.VENDOR_SPECIFIC_APPLICATION_ID);
        }

        private static AvpDefinition<Long> idOf(Command command) {
            return command.isAccounting() ? Avps.ACCT_APPLICATION_ID : Avps.AUTH_APPLICATION_ID;
        }
    }
}
