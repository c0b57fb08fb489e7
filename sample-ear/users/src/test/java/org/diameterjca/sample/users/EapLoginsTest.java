package org.diameterjca.sample.users;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.auth.otp.OtpLedger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EapLoginsTest {
    /** RFC 4072 sections 2.4 and 2.8.4. */
    @ParameterizedTest
    @CsvSource({"0209000504, 1001", "0102000501, 4001"})
    void aWrongPacketIsAskedForAgainButAnEapRequestEndsTheLogin(String packet, int result) throws Exception {
        EapLogins logins = new EapLogins(Users.open(null), OtpLedger.NONE);
        TestSession session = new TestSession();
        logins.answer(request("020100060161"), session);

        assertThat(logins.answer(request(packet), session.round(1)).resultCode().code())
                .isEqualTo(result);
    }

    private static DiameterEapRequest request(String packet) {
        return DiameterEapRequest.builder()
                .eapPayload(HexFormat.of().parseHex(packet))
                .build();
    }
}
