package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.nio.file.Files;
import java.nio.file.Path;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.interop.Prerequisites;

/** A gateway's side of the manual's credit-control bean. It uses no dictionary: the codes are those of RFC 4006. */
final class CreditControl {
    private static final Path WIRESHARK = Path.of("/usr/share/wireshark/diameter");
    private static final int SERVICES = 456;
    private static final int RATING_GROUP = 432;
    private static final int MANDATORY = 0x40;

    private CreditControl() {}

    /** For the adapter. */
    static String setting() {
        return "dictionaries=" + (Files.isDirectory(WIRESHARK) ? WIRESHARK : "");
    }

    static void check(TestNas nas) {
        Prerequisites.requirePackage(Files.isDirectory(WIRESHARK), "libwireshark-data");
        String services =
                avp(SERVICES, MANDATORY, avp(RATING_GROUP, 1)) + avp(SERVICES, MANDATORY, avp(RATING_GROUP, 2));
        String tenMegabytes = avp(431, MANDATORY, avp(421, MANDATORY, "0000000000989680"));
        assertThat(answerTo(nas, avp(416, 1) + avp(415, 0) + services))
                .endsWith(avp(268, 2001)
                        + avp(258, 4)
                        + avp(416, 1)
                        + avp(415, 0)
                        + avp(
                                SERVICES,
                                MANDATORY,
                                tenMegabytes + avp(RATING_GROUP, 1) + avp(448, 1800) + avp(268, 2001))
                        + avp(SERVICES, MANDATORY, avp(RATING_GROUP, 2) + avp(268, 4012)));
        assertThat(answerTo(nas, avp(416, 3) + avp(415, 1) + services))
                .endsWith(avp(268, 2001) + avp(258, 4) + avp(416, 3) + avp(415, 1));

        // The bean doesn't read CC-Time, so only the adapter's dictionary can see that it is short.
        Answer refusal = nas.ask(request(avp(416, 1) + avp(415, 0) + avp(420, MANDATORY, "0001")));
        assertThat(refusal.resultCode().code()).isEqualTo(5014);
        assertThat(refusal.get(Avps.ERROR_MESSAGE)).contains("CC-Time");
    }

    private static String answerTo(TestNas nas, String avps) {
        return HexMessages.hex(
                nas.ask(request(avps)).without(Avps.OC_SUPPORTED_FEATURES).encode());
    }

    private static Request request(String avps) {
        return (Request) Message.decode(
                HexMessages.bytes(HexMessages.message(0xc0, 272, 4, 0, avp(283, "ocs.example.com") + avps)));
    }
}
