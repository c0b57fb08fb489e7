package org.diameterjca.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.junit.jupiter.api.Test;

class AnswerDefaultsTest {
    private static final Avp HOST = Avps.ORIGIN_HOST.of("aaa.example.com");
    private static final Avp NO_STATE = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);
    private static final Avp STATE = Avps.AUTH_SESSION_STATE.of(AuthSessionState.STATE_MAINTAINED);
    private static final AnswerDefaults DEFAULTS = new AnswerDefaults(List.of(HOST, NO_STATE), List.of(HOST));

    private final Request plain = AaRequest.builder().sessionId("s").build();
    private final AaRequest request = AaRequest.from(plain.withAnswerDefaults(DEFAULTS));

    @Test
    void anAnswerIsBuiltAsIfItHadBeenCompletedAfterwards() {
        assertThat(request.answer(ResultCode.SUCCESS).userName("a").build())
                .isEqualTo(plain.answer(ResultCode.SUCCESS)
                        .add(Avps.USER_NAME, "a")
                        .build()
                        .withDefaults(DEFAULTS.ofSuccess()));
        assertThat(request.answer(ResultCode.TOO_BUSY).build())
                .isEqualTo(plain.answer(ResultCode.TOO_BUSY).build().withDefaults(DEFAULTS.ofOthers()));
    }

    @Test
    void whatABeanGivesReplacesADefaultBeforeAndAfterTheBuild() {
        Answer built = request.answer(ResultCode.SUCCESS).build();
        assertThat(List.of(
                        request.answer(ResultCode.SUCCESS).add(STATE).build(),
                        built.plus(STATE),
                        built.withDefaults(List.of(STATE)),
                        built.with(STATE).withDefaults(DEFAULTS.ofSuccess())))
                .allSatisfy(answer -> assertThat(answer.getAll(Avps.AUTH_SESSION_STATE))
                        .containsExactly(AuthSessionState.STATE_MAINTAINED));
    }

    @Test
    void completingItAgainCopiesNothing() {
        Answer built = request.answer(ResultCode.SUCCESS).build();
        assertThat(built.withDefaults(DEFAULTS.ofSuccess())).isSameAs(built);
    }
}
