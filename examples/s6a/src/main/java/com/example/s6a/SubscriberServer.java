package com.example.s6a;

import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.value.ResultCode;

/** Answers an MME as an HSS does. In an application server, add {@code @MessageDriven} and inject the subscribers. */
public class SubscriberServer implements DiameterListener {
    /** DIAMETER_ERROR_USER_UNKNOWN (TS 29.272 section 7.4.3.1). */
    private static final int USER_UNKNOWN = 5001;

    /** What an authentication centre knows, by IMSI. It holds the keys, and is no part of this example. */
    public interface Subscribers {
        boolean knows(String imsi);

        EUtranVector nextVector(String imsi, byte[] visitedNetwork);
    }

    private final Subscribers subscribers;

    public SubscriberServer(Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    @OnRequest
    public AuthenticationInformationAnswer authenticate(AuthenticationInformationRequest request) {
        if (!subscribers.knows(request.userName())) {
            return request.experimentalAnswer(USER_UNKNOWN).build();
        }
        EUtranVector vector = subscribers.nextVector(request.userName(), request.visitedPlmnId());
        return request.answer(ResultCode.SUCCESS)
                .authenticationInfo(
                        AuthenticationInfo.builder().addEUtranVector(vector).build())
                .build();
    }

    @OnRequest
    public UpdateLocationAnswer attach(UpdateLocationRequest request) {
        if (!subscribers.knows(request.userName())) {
            return request.experimentalAnswer(USER_UNKNOWN).build();
        }
        Ambr speed = Ambr.builder()
                .maxRequestedBandwidthUl(20_000_000)
                .maxRequestedBandwidthDl(100_000_000)
                .build();
        return request.answer(ResultCode.SUCCESS)
                .ulaFlags(1)
                .subscriptionData(SubscriptionData.builder()
                        .subscriberStatus(SubscriberStatus.SERVICE_GRANTED)
                        .ambr(speed)
                        .build())
                .build();
    }
}
