package org.diameterjca.draft14.wire;

import java.util.List;

/** A fault that gets a Message-Reject-Ind (section 5.1). */
public final class MessageRejectException extends Exception {
    private static final long serialVersionUID = 1;

    public final int result;
    public final transient List<DraftAvp> failed;

    public MessageRejectException(int result, String text, DraftAvp... failed) {
        super(text, null, false, false);
        this.result = result;
        this.failed = List.of(failed);
    }

    public static MessageRejectException missing(int code, String name) {
        return new MessageRejectException(
                ResultCodeMapping.MISSING_AVP, name + " is missing", DraftAvp.of(code, new byte[0]));
    }

    public static MessageRejectException invalid(DraftAvp avp, String problem) {
        return new MessageRejectException(
                ResultCodeMapping.INVALID_AVP_VALUE,
                "AVP " + Integer.toUnsignedString(avp.code()) + " " + problem,
                avp);
    }
}
