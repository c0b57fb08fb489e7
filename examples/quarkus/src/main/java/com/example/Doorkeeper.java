package com.example;

import java.time.Duration;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;

/** Lets anybody in for an hour who knows the password. */
public class Doorkeeper {
    @OnRequest
    public AaAnswer authenticate(AaRequest request) {
        return Passwords.verify(request, "wonderland")
                ? request.answer(ResultCode.SUCCESS)
                        .sessionTimeout(Duration.ofHours(1))
                        .addReplyMessage("Come in")
                        .build()
                : request.answer(ResultCode.AUTHENTICATION_REJECTED).build();
    }
}
