package org.diameterjca.servers.beans;

import io.opentelemetry.api.trace.Span;
import jakarta.annotation.Resource;
import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;

/** Tells the id of the span that is current in it. For the user "forward", it asks a home server. */
@MessageDriven(activationConfig = @ActivationConfigProperty(propertyName = "concurency", propertyValue = "2"))
public class TracedBean implements DiameterListener {
    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    @OnRequest
    public AaAnswer login(AaRequest request) {
        if (request.userName().orElse("").equals("forward")) {
            try (DiameterConnection diameter = factory.connect()) {
                diameter.send(AaRequest.builder()
                        .destinationRealm("example.org")
                        .userPassword("wonderland")
                        .build());
            }
        }
        return request.answer(ResultCode.SUCCESS)
                .addReplyMessage(Span.current().getSpanContext().getTraceId())
                .build();
    }
}
