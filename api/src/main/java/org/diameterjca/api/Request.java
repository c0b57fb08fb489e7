package org.diameterjca.api;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** A request of any application. The classes in {@code org.diameterjca.api.nasreq} are typed views of it. */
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

    /** Starts a request. The adapter adds Origin-Host, Origin-Realm, the identifiers, and Session-Id if absent. */
    public static Builder builder(long applicationId, int commandCode) {
        return new Builder(applicationId, commandCode);
    }

    /** Starts a request of a command that a {@link Dictionary} has. */
    public static Builder builder(Command command) {
        return new Builder(command);
    }

    /** A copy that has this {@link #command}. Another command code throws an {@link IllegalArgumentException}. */
    public final Request as(Command other) {
        return new Request(this, other);
    }

    /** Starts the answer. A protocol error (3xxx) sets the E bit. */
    public Answer.Builder answer(ResultCode result) {
        return new Answer.Builder(this, result);
    }

    /** Starts an answer with a vendor's result in place of Result-Code. */
    public final Answer.Builder answer(ExperimentalResult result) {
        return new Answer.Builder(this, result);
    }

    /** A copy whose {@link #answer}s get these AVPs when they are built. A copy with other AVPs has none. */
    public final Request withAnswerDefaults(AnswerDefaults defaults) {
        return new Request(this, defaults);
    }

    /** The T bit: the request may have been sent before. */
    public final boolean isRetransmitted() {
        return hasFlag(Wire.RETRANSMITTED);
    }

    /** A copy with the T bit set, to send again what may have arrived before. It keeps its end-to-end id. */
    public final Request asRetransmitted() {
        byte[] copy = encode();
        copy[Wire.FLAGS] = (byte) (flags() | Wire.RETRANSMITTED);
        return new Request(this, copy);
    }

    /**
     * A copy with these identifiers. When the adapter sends a request it sets its own, except for the end-to-end id of
     * one with the T bit.
     */
    public final Request withIds(int hopByHopId, int endToEndId) {
        return new Request(this, encodeWithIds(hopByHopId, endToEndId));
    }

    /** A copy that also has those of the given AVPs whose code and vendor it lacks. */
    public final Request withDefaults(List<Avp> defaults) {
        byte[] complete = encodeWithDefaults(defaults);
        return complete == bytes ? new Request(bytes, offsets, command) : new Request(complete, command);
    }

    /** A request with this header and other AVPs. */
    public final Request withAvps(List<Avp> avps) {
        return new Request(encodeWithAvps(avps), command);
    }

    /** A copy with this AVP in place of any with its code and vendor, or else at the end. */
    public final Request with(Avp avp) {
        return new Request(encodeWith(avp), command);
    }

    /** A copy that reports these {@link #signatures}, as a test of a bean may need. It signs nothing. */
    public final Request withSignatures(Signatures signatures) {
        return new Request(this, signatures);
    }

    /** A copy with this AVP at the end, besides any of its kind. */
    public final Request plus(Avp avp) {
        return new Request(encodePlus(avp), command);
    }

    /** A copy without any AVP of this kind. Members of groups stay. */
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
                throw new IllegalArgumentException("a command code is 0 to 16777215, not " + commandCode);
            }
            this.commandCode = commandCode;
            this.applicationId = Wire.checkedUnsigned(applicationId, "an application id");
        }

        /** Moves the request to another application that shares the command, such as base accounting (3). */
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
         * The request. A known command gets its Auth- or Acct-Application-Id, and an AA- or EAP-Request that doesn't
         * say otherwise asks for AUTHORIZE_AUTHENTICATE, as RFC 7155 section 3.1 recommends.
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
