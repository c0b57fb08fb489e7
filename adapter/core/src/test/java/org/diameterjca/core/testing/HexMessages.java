package org.diameterjca.core.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;

/** Messages in hexadecimal, laid out from RFC 6733 sections 3 and 4.1 without the code under test. */
public final class HexMessages {
    public static final int CER = 257;
    public static final int AAR = 265;
    public static final int DWR = 280;
    public static final int DPR = 282;

    /** From a.example, with both identifiers 1. */
    public static final String SAMPLE_DWR = "01000038 80000118 00000000 00000001 00000001"
            + "00000108 40000011 612e6578 616d706c 65000000 00000128 4000000f 6578616d 706c6500";

    private HexMessages() {}

    public static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    public static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    public static String avp(int code, int flags, String data) {
        int length = bytes(data).length;
        return "%08x%02x%06x".formatted(code, flags, 8 + length) + data.replace(" ", "") + "00".repeat(-length & 3);
    }

    public static String avp(int code, String text) {
        return avp(code, 0x40, hex(text.getBytes(UTF_8)));
    }

    public static String avp(int code, int number) {
        return avp(code, 0x40, "%08x".formatted(number));
    }

    public static String message(int flags, int command, int application, int id, String avps) {
        return message(flags, command, application, id, id, avps);
    }

    private static String message(int flags, int command, int application, int hopByHop, int endToEnd, String avps) {
        return "01%06x%02x%06x%08x%08x%08x"
                        .formatted(20 + bytes(avps).length, flags, command, application, hopByHop, endToEnd)
                + avps.replace(" ", "");
    }

    /** The realm is the host's name without its first label. */
    public static String origin(String host) {
        return avp(264, host) + avp(296, host.substring(host.indexOf('.') + 1));
    }

    public static String identity(String host) {
        return origin(host) + avp(257, 0x40, "0001 7f000001") + avp(266, 0) + avp(269, 0, "74657374");
    }

    /** Offers NASREQ. */
    public static String cer(String host) {
        return cer(host, avp(258, 1));
    }

    public static String cer(String host, String more) {
        return message(0x80, CER, 0, 1, identity(host) + more);
    }

    public static String cea(Message cer, String host) {
        return answerTo(cer, 0, avp(268, 2001) + identity(host) + avp(258, 1));
    }

    public static String dwr(String host, int id) {
        return message(0x80, DWR, 0, id, origin(host));
    }

    public static String dpr(String host, int cause) {
        return message(0x80, DPR, 0, 2, origin(host) + avp(273, cause));
    }

    /** A login at a.example for the realm example. */
    public static String aar(int id, String more) {
        return message(0xc0, AAR, 1, id, loginAvps() + more);
    }

    public static String loginAvps() {
        return avp(263, "a.example;1;1") + avp(258, 1) + origin("a.example") + avp(283, "example") + avp(274, 3);
    }

    public static String aaa(Message aar, int result, String more) {
        return answerTo(
                aar,
                0x40,
                avp(263, aar.get(Avps.SESSION_ID))
                        + avp(258, 1)
                        + avp(274, 3)
                        + avp(268, result)
                        + origin("a.example")
                        + more);
    }

    /** A DWA or DPA with 2001. */
    public static String answerTo(Message request, String host) {
        return answerTo(request, 0, avp(268, 2001) + origin(host));
    }

    public static String answerTo(Message request, int flags, String avps) {
        return message(
                flags,
                request.commandCode(),
                (int) request.applicationId(),
                request.hopByHopId(),
                request.endToEndId(),
                avps);
    }
}
