package org.diameterjca.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.util.Set;
import java.util.concurrent.CompletionException;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.AccountingApplication;
import org.diameterjca.applications.nasreq.NasreqApplication;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.application.ResultPolicy.Action;
import org.diameterjca.core.testing.HexMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table "What a result leads to" of the manual. */
class ResultPolicyTest {
    private static final ResultPolicy LOGIN = new NasreqApplication().resultPolicy();
    private static final ResultPolicy RECORD = new AccountingApplication().resultPolicy();

    private static Answer answerWith(String avps) {
        return (Answer) Message.decode(HexMessages.bytes(HexMessages.message(0x40, 265, 1, 1, avps)));
    }

    @ParameterizedTest(name = "{0}, experimental: {1}")
    @CsvSource(textBlock = """
    1001, false, ACCEPT,           true,  TRY_FOR_A_WHILE,  false
    2001, false, ACCEPT,           true,  ACCEPT,           true
    2001, true,  ACCEPT,           true,  ACCEPT,           true
    3002, false, TRY_ANOTHER_PEER, false, TRY_ANOTHER_PEER, false
    3004, false, TRY_ANOTHER_PEER, false, TRY_ANOTHER_PEER, false
    3004, true,  TRY_AFTER_REPAIR, false, TRY_AFTER_REPAIR, false
    3007, false, TRY_AFTER_REPAIR, false, TRY_AFTER_REPAIR, false
    4001, false, GIVE_UP,          true,  TRY_LATER,        false
    4001, true,  TRY_LATER,        false, TRY_LATER,        false
    4002, false, TRY_LATER,        false, TRY_LATER,        false
    4181, true,  TRY_LATER,        false, TRY_LATER,        false
    5005, false, GIVE_UP,          true,  GIVE_UP,          true
    5012, false, GIVE_UP,          false, TRY_FOR_A_WHILE,  false
    5012, true,  GIVE_UP,          true,  GIVE_UP,          true
    9999, false, GIVE_UP,          true,  GIVE_UP,          true
    """)
    void followsTheRow(
            int result, boolean experimental, Action login, boolean loginKept, Action record, boolean recordKept) {
        Answer answer =
                answerWith(experimental ? avp(297, 0x40, avp(266, 10415) + avp(298, result)) : avp(268, result));
        assertThat(LOGIN.actionFor(answer)).isEqualTo(login);
        assertThat(LOGIN.keepsForDuplicates(answer)).isEqualTo(loginKept);
        assertThat(RECORD.actionFor(answer)).isEqualTo(record);
        assertThat(RECORD.keepsForDuplicates(answer)).isEqualTo(recordKept);
    }

    @Test
    void aRecordIsNeitherDeliveredNorRefusedByAnAnswerThatMakesNoSense() {
        InvalidMessageException fault = new InvalidMessageException(ResultCode.MISSING_AVP, "No Session-Id");
        assertThat(RECORD.actionFor(answerWith(""))).isEqualTo(Action.TRY_FOR_A_WHILE);
        assertThat(RECORD.actionFor(answerWith(avp(268, 0x40, "07d1")))).isEqualTo(Action.TRY_FOR_A_WHILE);
        assertThat(RECORD.actionFor(
                        new ErrorAnswerException(answerWith(avp(268, 2001)).asError())))
                .isEqualTo(Action.TRY_FOR_A_WHILE);
        assertThat(RECORD.actionFor(new InvalidAnswerException(fault))).isEqualTo(Action.TRY_FOR_A_WHILE);
        assertThat(LOGIN.actionFor(new InvalidAnswerException(fault))).isEqualTo(Action.GIVE_UP);
    }

    @Test
    void aRequestThatGotNoAnswerMayGoAgainUnlessItIsInvalid() {
        assertThat(RECORD.actionFor(new CompletionException(new RequestTimeoutException("No answer"))))
                .isEqualTo(Action.TRY_LATER);
        assertThat(RECORD.actionFor(new InvalidMessageException(ResultCode.MISSING_AVP, "No Session-Id")))
                .isEqualTo(Action.GIVE_UP);
    }

    @Test
    void anApplicationCanDeclareATransientFailureFinal() {
        Answer creditLimitReached = answerWith(avp(268, 4012));
        assertThat(LOGIN.keepsForDuplicates(creditLimitReached)).isFalse();
        assertThat(new ResultPolicy(Set.of(ResultCode.of(4012)), false).keepsForDuplicates(creditLimitReached))
                .isTrue();
    }
}
