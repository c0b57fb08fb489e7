package org.diameterjca.testkit;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.diameterjca.api.Avps;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;

/** Lets anybody in for an hour with the password "wonderland", or after a challenge, and notes what it hears. */
class Doorkeeper {
    final List<AaRequest> logins = new CopyOnWriteArrayList<>();
    final List<AccountingRequest> records = new CopyOnWriteArrayList<>();
    final List<SessionEnd> ends = new CopyOnWriteArrayList<>();

    @OnRequest
    public AaAnswer login(AaRequest request, Session session) {
        logins.add(request);
        if (Passwords.verify(request, "token")) {
            return request.answer(ResultCode.MULTI_ROUND_AUTH).build();
        }
        return Passwords.verify(request, session.round() == 1 ? "123456" : "wonderland")
                ? request.answer(ResultCode.SUCCESS)
                        .sessionTimeout(Duration.ofHours(1))
                        .add(Avps.CLASS.parse("gold"))
                        .build()
                : request.answer(ResultCode.AUTHENTICATION_REJECTED)
                        .addReplyMessage("Go away")
                        .build();
    }

    @OnRequest
    public AccountingAnswer record(AccountingRequest record) {
        records.add(record);
        return record.answer(ResultCode.SUCCESS).build();
    }

    @OnSessionEnd
    public void onEnd(SessionEnd end) {
        ends.add(end);
    }
}
