package org.diameterjca.core.testing;

import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;

import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;

/** Requests for other realms and their answers, in hexadecimal like {@link HexMessages}. */
public final class RelayedMessages {
    private RelayedMessages() {}

    /** From a.example, in the session "s" followed by the id. */
    public static String login(int id, String realm, String more) {
        return login(id, "s" + id, realm, more);
    }

    public static String login(int id, String session, String realm, String more) {
        return message(
                0xc0,
                HexMessages.AAR,
                1,
                id,
                avp(263, session) + avp(258, 1) + origin("a.example") + avp(283, realm) + avp(274, 3) + more);
    }

    /** A NASREQ event record, otherwise like {@link #login}. */
    public static String record(int id, String realm, String more) {
        return message(
                0xc0,
                271,
                1,
                id,
                avp(263, "s" + id)
                        + origin("a.example")
                        + avp(283, realm)
                        + avp(480, 1)
                        + avp(485, 0)
                        + avp(259, 1)
                        + more);
    }

    /** A protocol error has the E bit. */
    public static String reply(Message request, String host, int result, String more) {
        return answerTo(
                request,
                result / 1000 == 3 ? 0x60 : 0x40,
                avp(263, request.get(Avps.SESSION_ID))
                        + avp(258, 1)
                        + avp(274, 3)
                        + avp(268, result)
                        + origin(host)
                        + more);
    }

    public static String proxyInfo(String host, String state) {
        return avp(284, 0x40, avp(280, host) + avp(33, state));
    }

    public static int resultOf(Message answer) {
        return answer.get(Avps.RESULT_CODE).code();
    }
}
