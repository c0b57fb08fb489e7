package org.diameterjca.sample.ejb;

import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.EJB;
import jakarta.ejb.MessageDriven;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.DiameterListener;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CheckBalanceResult;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.FinalUnitAction;
import org.diameterjca.api.creditcontrol.FinalUnitIndication;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.RequestedAction;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.ServiceUnits;
import org.diameterjca.api.creditcontrol.SubscriptionId;
import org.diameterjca.api.creditcontrol.SubscriptionIdType;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Sells octets for rating group 1, in sessions and in one-time events. Its answer leaves once the debit has committed.
 */
@MessageDriven(activationConfig = @ActivationConfigProperty(propertyName = "concurrency", propertyValue = "4"))
public class PrepaidBean implements DiameterListener {
    private static final long RATING_GROUP = 1;
    private static final String SUBSCRIBER = "subscriber";
    private static final int MAX_SUBSCRIBER_LENGTH = 64;

    @EJB
    private Accounts accounts;

    @OnRequest
    public CreditControlAnswer charge(CreditControlRequest request, Session session) {
        request.subscriptionIds().stream()
                .filter(id -> id.subscriptionIdType().equals(SubscriptionIdType.END_USER_E164))
                .map(SubscriptionId::subscriptionIdData)
                .filter(number -> number.length() <= MAX_SUBSCRIBER_LENGTH)
                .forEach(number -> session.attributes().putIfAbsent(SUBSCRIBER, number));
        Accounts.Booking booking = new Accounts.Booking(
                session.attributes().getOrDefault(SUBSCRIBER, ""), session.id(), request.ccRequestNumber());
        try {
            return (request.ccRequestType().equals(CcRequestType.EVENT_REQUEST)
                            ? event(request, booking)
                            : interrogate(request, booking))
                    .orElseGet(() -> request.answer(ResultCode.USER_UNKNOWN))
                    .build();
        } catch (SQLException e) {
            return request.answer(ResultCode.TOO_BUSY)
                    .errorMessage("The accounts are not available")
                    .build();
        }
    }

    /** It gets the ends of logins too, for which it begins no transaction. */
    @OnSessionEnd
    @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
    public void release(SessionEnd end) throws SQLException {
        if (end.session().applicationId() == CreditControlRequest.COMMAND.applicationId()) {
            accounts.release(end.session().id());
        }
    }

    /** The request's parts that are about the one rating group. Units at its top count for that group. */
    private static List<AvpContainer> ratedParts(CreditControlRequest request) {
        return Stream.<AvpContainer>concat(
                        Stream.of(request)
                                .filter(top ->
                                        top.multipleServicesCreditControls().isEmpty()),
                        request.multipleServicesCreditControls().stream().filter(PrepaidBean::isRated))
                .toList();
    }

    private static boolean isRated(MultipleServicesCreditControl control) {
        return control.ratingGroup().orElse(RATING_GROUP) == RATING_GROUP;
    }

    private static Optional<Long> octetsAskedBy(AvpContainer part) {
        return part.find(CreditControlAvps.REQUESTED_SERVICE_UNIT)
                .map(unit -> unit.ccTotalOctets().filter(octets -> octets > 0).orElse(Long.MAX_VALUE));
    }

    private Optional<CreditControlAnswer.Builder> interrogate(CreditControlRequest request, Accounts.Booking booking)
            throws SQLException {
        List<AvpContainer> rated = ratedParts(request);
        boolean last = request.ccRequestType().equals(CcRequestType.TERMINATION_REQUEST);
        if (rated.isEmpty()) {
            return accounts.find(booking.subscriber())
                    .map(account -> answer(request, null, new Accounts.Grant(0, false, account.validity())));
        }
        AvpContainer asking = last
                ? null
                : rated.stream()
                        .filter(part -> octetsAskedBy(part).isPresent())
                        .findFirst()
                        .orElse(null);
        long used = ServiceUnits.octets(rated.stream()
                .flatMap(part -> part.getAll(CreditControlAvps.USED_SERVICE_UNIT).stream())
                .toList());
        return accounts.reserve(
                        booking,
                        used,
                        asking == null ? 0 : octetsAskedBy(asking).orElseThrow())
                .map(grant -> answer(request, asking, grant));
    }

    /** A refusal of one service leaves the session open, so that a top-up can reach it. */
    private static CreditControlAnswer.Builder answer(
            CreditControlRequest request, @Nullable AvpContainer asking, Accounts.Grant grant) {
        ResultCode result = asking == null || grant.octets() > 0 ? ResultCode.SUCCESS : ResultCode.CREDIT_LIMIT_REACHED;
        if (request.multipleServicesCreditControls().isEmpty()) {
            CreditControlAnswer.Builder answer = request.answer(result);
            avpsOf(grant).forEach(answer::add);
            return answer;
        }
        CreditControlAnswer.Builder answer = request.answer(ResultCode.SUCCESS);
        for (MultipleServicesCreditControl control :
                request.multipleServicesCreditControls().stream().distinct().toList()) {
            MultipleServicesCreditControl.Builder part = Service.of(control).control();
            if (control.equals(asking)) {
                avpsOf(grant).forEach(part::add);
            }
            answer.addMultipleServicesCreditControl(part.resultCode(
                            !isRated(control)
                                    ? ResultCode.RATING_FAILED
                                    : control.equals(asking) ? result : ResultCode.SUCCESS)
                    .build());
        }
        return answer;
    }

    private static List<Avp> avpsOf(Accounts.Grant grant) {
        List<Avp> avps = new ArrayList<>();
        if (grant.octets() > 0) {
            avps.add(granted(grant.octets()));
            avps.add(CreditControlAvps.VALIDITY_TIME.of(grant.validity()));
            if (grant.last()) {
                avps.add(CreditControlAvps.FINAL_UNIT_INDICATION.of(FinalUnitIndication.builder()
                        .finalUnitAction(FinalUnitAction.TERMINATE)
                        .build()));
            }
        }
        return avps;
    }

    private static Avp granted(long octets) {
        return CreditControlAvps.GRANTED_SERVICE_UNIT.of(
                GrantedServiceUnit.builder().ccTotalOctets(octets).build());
    }

    /** Octets have no price here, so a price enquiry can't be rated. */
    private Optional<CreditControlAnswer.Builder> event(CreditControlRequest request, Accounts.Booking booking)
            throws SQLException {
        RequestedAction action = request.requestedAction().orElse(RequestedAction.PRICE_ENQUIRY);
        long octets = ratedParts(request).stream()
                .flatMap(part -> octetsAskedBy(part).stream())
                .findFirst()
                .orElse(Long.MAX_VALUE);
        if (action.equals(RequestedAction.CHECK_BALANCE)) {
            long needed = octets == Long.MAX_VALUE ? 1 : octets;
            return accounts.find(booking.subscriber())
                    .map(account -> request.answer(ResultCode.SUCCESS)
                            .checkBalanceResult(
                                    account.balance() >= needed
                                            ? CheckBalanceResult.ENOUGH_CREDIT
                                            : CheckBalanceResult.NO_CREDIT));
        }
        if (action.equals(RequestedAction.PRICE_ENQUIRY) || octets == Long.MAX_VALUE) {
            return accounts.find(booking.subscriber()).map(account -> request.answer(ResultCode.RATING_FAILED));
        }
        boolean refund = action.equals(RequestedAction.REFUND_ACCOUNT);
        return accounts.debit(booking, refund ? -octets : octets)
                .map(done -> done
                        ? request.answer(ResultCode.SUCCESS).add(granted(octets))
                        : request.answer(
                                refund ? ResultCode.END_USER_SERVICE_DENIED : ResultCode.CREDIT_LIMIT_REACHED));
    }
}
