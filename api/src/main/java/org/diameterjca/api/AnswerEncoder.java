package org.diameterjca.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes an answer straight from its request and its builder. A first pass measures, and a second writes. */
final class AnswerEncoder {
    private static final int NUMBER_AVP = Wire.AVP_HEADER + Integer.BYTES;

    /** A known command's answer repeats those of these that its grammar names. */
    static final List<AvpDefinition<?>> REPEATED = List.of(
            Avps.AUTH_REQUEST_TYPE,
            Avps.ACCOUNTING_RECORD_TYPE,
            Avps.ACCOUNTING_RECORD_NUMBER,
            Avps.ACCOUNTING_SUB_SESSION_ID);

    private byte @Nullable [] bytes;
    private int @Nullable [] offsets;
    private long length = Wire.HEADER;
    private int count;

    private AnswerEncoder() {}

    static Answer encode(Request request, AvpBuilder given, List<Avp> defaults, boolean error) {
        Command command = error ? null : Dictionary.standard().commandOf(request);
        AnswerEncoder encoder = new AnswerEncoder();
        encoder.putAll(request, given, defaults, command);
        byte[] bytes = new byte[Wire.checkedLength(encoder.length)];
        int[] offsets = new int[encoder.count];
        encoder.bytes = bytes;
        encoder.offsets = offsets;
        encoder.length = Wire.HEADER;
        encoder.count = 0;
        encoder.putAll(request, given, defaults, command);
        System.arraycopy(request.bytes, 0, bytes, 0, Wire.HEADER);
        Wire.putInt(bytes, 0, (Wire.VERSION << 24) | bytes.length);
        bytes[Wire.FLAGS] = (byte) ((request.flags() & Wire.PROXIABLE) | (error ? Wire.ERROR : 0));
        return new Answer(bytes, offsets, request.answerDefaults, request.command);
    }

    /** Session-Id comes first, and the origin near the header (RFC 6733 sections 8.8 and 6.3). */
    private void putAll(Request request, AvpBuilder given, List<Avp> defaults, @Nullable Command command) {
        int ownSessionId = given.indexOf(Avps.SESSION_ID.key());
        if (ownSessionId >= 0) {
            put(given.avps.get(ownSessionId));
        } else {
            repeat(request, Avps.SESSION_ID);
        }
        for (int i = 0; i < defaults.size(); i++) {
            if (given.indexOf(defaults.get(i).key()) < 0) {
                put(defaults.get(i));
            }
        }
        if (command != null) {
            putFromRequest(request, given, command.echoedInAnswer);
        }
        for (int i = 0; i < given.avps.size(); i++) {
            if (i != ownSessionId) {
                put(given.avps.get(i));
            }
        }
        if (request.has(Avps.PROXY_INFO) && !given.has(Avps.PROXY_INFO)) {
            request.all(Avps.PROXY_INFO).forEach(this::put);
        }
    }

    private void putFromRequest(Request request, AvpBuilder given, List<AvpDefinition<?>> echoed) {
        for (int i = 0; i < echoed.size(); i++) {
            AvpDefinition<?> definition = echoed.get(i);
            if (given.indexOf(definition.key()) >= 0) {
                continue;
            }
            if (definition.key() == Avps.AUTH_APPLICATION_ID.key()
                    || definition.key() == Avps.ACCT_APPLICATION_ID.key()) {
                putNumber(definition, (int) request.applicationId());
            } else {
                repeat(request, definition);
            }
        }
    }

    /** With our own flags: a lenient setting may have let the request's wrong ones in. */
    private void repeat(Request request, AvpDefinition<?> definition) {
        int at = request.offsetOf(definition.key());
        if (at >= 0 && request.bytes[at + 4] == Wire.MANDATORY) {
            put(request.bytes, at);
        } else if (at >= 0) {
            put(definition.ofData(new Avp(request.bytes, at).data()));
        }
    }

    private void put(Avp avp) {
        put(avp.bytes, avp.offset);
    }

    private void put(byte[] source, int offset) {
        int avpLength = Wire.avpLength(source, offset);
        if (bytes != null) {
            System.arraycopy(source, offset, bytes, (int) length, avpLength);
        }
        advance(Wire.padded(avpLength));
    }

    private void putNumber(AvpDefinition<?> definition, int value) {
        if (bytes != null) {
            Wire.putInt(bytes, (int) length, (int) definition.code());
            Wire.putInt(bytes, (int) length + 4, (Wire.MANDATORY << 24) | NUMBER_AVP);
            Wire.putInt(bytes, (int) length + Wire.AVP_HEADER, value);
        }
        advance(NUMBER_AVP);
    }

    private void advance(int octets) {
        if (offsets != null) {
            offsets[count] = (int) length;
        }
        count++;
        length += octets;
    }
}
