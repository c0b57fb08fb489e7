package org.diameterjca.applications.creditcontrol;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.FinalUnitAction;
import org.diameterjca.api.creditcontrol.FinalUnitIndication;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.core.testing.HexMessages;

/** The parts of the tests' credit-control messages. */
final class Gy {
    static final Service WEB = Service.ofRatingGroup(1);
    static final Service VIDEO = Service.ofRatingGroup(2);

    private Gy() {}

    static CreditControlRequest.Builder request() {
        return CreditControlRequest.builder().destinationRealm("example").serviceContextId("32251@3gpp.org");
    }

    static CreditControlRequest.Builder request(CcRequestType type, long number) {
        return request().ccRequestType(type).ccRequestNumber(number);
    }

    static UsedServiceUnit used(long octets) {
        return UsedServiceUnit.builder().ccTotalOctets(octets).build();
    }

    static Avp granted(long octets) {
        return CreditControlAvps.GRANTED_SERVICE_UNIT.of(
                GrantedServiceUnit.builder().ccTotalOctets(octets).build());
    }

    static Avp validity(long seconds) {
        return CreditControlAvps.VALIDITY_TIME.of(Duration.ofSeconds(seconds));
    }

    static Avp lastUnits(FinalUnitAction action) {
        return CreditControlAvps.FINAL_UNIT_INDICATION.of(
                FinalUnitIndication.builder().finalUnitAction(action).build());
    }

    static Avp of(Service service, Avp... members) {
        MultipleServicesCreditControl.Builder control = service.control();
        Stream.of(members).forEach(control::add);
        return CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL.of(control.build());
    }

    /** As the peer a.example sends it. */
    static String fromPeer(Request request, int id) {
        List<Avp> defaults = List.of(
                Avps.SESSION_ID.of("s"),
                Avps.ORIGIN_HOST.of("a.example"),
                Avps.ORIGIN_REALM.of("example"),
                Avps.DESTINATION_REALM.of("example"));
        return HexMessages.hex(request.withDefaults(defaults).withIds(id, id).encode());
    }
}
