package org.diameterjca.benchmarks.beans;

import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.net.InetAddress;
import java.time.Duration;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.FramedProtocol;
import org.diameterjca.api.value.NasPortType;
import org.diameterjca.api.value.ServiceType;

/** Sends logins as fast as they are answered. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class Sender {
    /** As many as the inbound measure has on its four connections. */
    private static final int WINDOW = 256;

    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    public String run(Duration time) {
        try (DiameterConnection diameter = factory.connect()) {
            return new ClosedLoop(() -> diameter.sendAsync(login()), WINDOW).run(time);
        }
    }

    /** With the AVPs that the load generator sends. */
    private static AaRequest login() {
        return AaRequest.builder()
                .destinationRealm("example.com")
                .nasIdentifier("nas0.example.net")
                .nasIpAddress(InetAddress.getLoopbackAddress())
                .nasPort(7)
                .nasPortType(NasPortType.ETHERNET)
                .userName("alice@example.com")
                .userPassword("wonderland")
                .serviceType(ServiceType.FRAMED)
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .calledStationId("00-00-5E-00-53-01")
                .callingStationId("00-00-5E-00-53-02")
                .framedProtocol(FramedProtocol.PPP)
                .build();
    }
}
