package org.diameterjca.core.peer;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.VendorSpecificApplicationId;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.ErrorAnswers;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.transport.Link;

/** Writes and judges CER and CEA (RFC 6733 section 5.3). */
record CapabilitiesExchange(LocalNode local, List<CapabilitiesExtension> extensions, PeerPolicy policy) {
    static final int COMMAND = 257;

    private static final String PRODUCT_NAME = "Diameter JCA";
    private static final long FIRMWARE_REVISION = 1;
    private static final long NO_INBAND_SECURITY = 0;
    private static final long TLS = 1;

    static boolean isPartOf(Message message) {
        return message.commandCode() == COMMAND && message.applicationId() == Application.BASE;
    }

    /** Whether a CER or CEA offers in-band TLS (RFC 3588 section 6.10) on a link that can start it. */
    static boolean offersUsableTls(Message message, Link link) {
        return link.security() == Link.Security.UPGRADABLE
                && message.getAll(Avps.INBAND_SECURITY_ID).contains(TLS);
    }

    /** Whether our CER offers in-band TLS, and nothing else. */
    boolean asksForTls(Link link) {
        return policy.requireTls() && link.security() == Link.Security.UPGRADABLE;
    }

    Request request(Link link, int hopByHopId) {
        return local.peerRequest(COMMAND, hopByHopId, capabilities(link, asksForTls(link)));
    }

    void accept(Link link, Request cer, boolean startsTls) {
        answer(link, cer, local.success(cer, capabilities(link, startsTls)));
    }

    /** Answers and closes. Only a peer that shares no application learns ours. */
    void refuse(Link link, Request cer, InvalidMessageException fault) {
        List<Avp> more = fault.resultCode().equals(ResultCode.NO_COMMON_APPLICATION)
                ? capabilities(link, false)
                : identity(link);
        local.monitor().drop(DropCause.CONNECTION_REFUSED);
        answer(
                link,
                cer,
                new ErrorAnswers(local, cer, fault.resultCode(), String.valueOf(fault.getMessage()), more)
                        .build(fault.failedAvps(), link.maxSendLength()));
        link.close();
    }

    private void answer(Link link, Request cer, Answer cea) {
        local.monitor().traces().note(LenientAvps.name(cer, Avps.ORIGIN_HOST), link, cea, true);
        link.send(cea);
    }

    /**
     * Throws unless a CER or CEA is from whom the certificate names, and has an application and security in common
     * with us.
     */
    void checkCommonGround(Message message, Link link, Capabilities theirs) {
        link.certificateProblem(theirs.host()).ifPresent(problem -> {
            throw new InvalidMessageException(
                    ResultCode.UNKNOWN_PEER, "The TLS certificate is not valid for Origin-Host: " + problem);
        });
        checkApplications(theirs);
        if (link.security() != Link.Security.TLS) {
            checkInbandSecurity(message, link, theirs.host());
        }
        extensions.forEach(extension -> extension.onCapabilities(theirs.host(), message));
    }

    void checkApplications(Capabilities theirs) {
        List<Application> ours = applications();
        if (!theirs.isRelay()
                && theirs.applicationIds().stream()
                        .filter(policy::allowsApplication)
                        .noneMatch(
                                id -> ours.stream().anyMatch(own -> own.id() == id || own.id() == Application.RELAY))) {
            throw new InvalidMessageException(
                    ResultCode.NO_COMMON_APPLICATION,
                    "No application in common: " + local.config().originHost() + " has "
                            + (ours.isEmpty() ? "none deployed" : ours) + ", " + theirs.host() + " has "
                            + theirs.applicationIds().stream().limit(20).toList());
        }
    }

    private void checkInbandSecurity(Message message, Link link, String host) {
        if (offersUsableTls(message, link) && (message instanceof Request || asksForTls(link))) {
            return;
        }
        String own = local.config().originHost();
        if (policy.requireTls()) {
            throw new InvalidMessageException(ResultCode.NO_COMMON_SECURITY, own + " requires TLS of " + host);
        }
        List<Long> security = message.getAll(Avps.INBAND_SECURITY_ID);
        if (!security.isEmpty() && !security.contains(NO_INBAND_SECURITY)) {
            throw new InvalidMessageException(
                    ResultCode.NO_COMMON_SECURITY,
                    host + " requires in-band security, which " + own + " doesn't offer");
        }
    }

    /** The capabilities in a CEA that lets the connection open; throws for any other. */
    Capabilities readAnswer(Answer cea, Link link, String expectedHost) {
        if (!cea.isSuccess()) {
            throw new ErrorAnswerException(cea);
        }
        local.answerValidator().validate(cea);
        Capabilities theirs = Capabilities.of(cea);
        if (!theirs.host().equals(expectedHost) && !expectedHost.equals(PeerConfig.ANY_HOST)) {
            throw new InvalidMessageException(ResultCode.UNKNOWN_PEER, "The node at that address is " + theirs.host());
        }
        checkCommonGround(cea, link, theirs);
        return theirs;
    }

    private List<Avp> identity(Link link) {
        List<Avp> avps = new ArrayList<>();
        link.localAddresses().forEach(address -> avps.add(Avps.HOST_IP_ADDRESS.of(Address.of(address))));
        avps.add(Avps.VENDOR_ID.of(0L));
        avps.add(Avps.PRODUCT_NAME.of(PRODUCT_NAME));
        return avps;
    }

    List<Application> applications() {
        return local.applications().stream()
                .filter(own -> own.id() == Application.RELAY || policy.allowsApplication(own.id()))
                .toList();
    }

    List<Avp> capabilities(Link link, boolean inbandTls) {
        List<Avp> avps = identity(link);
        avps.add(local.originStateId());
        if (inbandTls) {
            avps.add(Avps.INBAND_SECURITY_ID.of(TLS));
        }
        List<Application> applications = applications();
        applications.stream()
                .map(Application::vendorId)
                .filter(vendorId -> vendorId != 0)
                .distinct()
                .forEach(vendorId -> avps.add(Avps.SUPPORTED_VENDOR_ID.of(vendorId)));
        applications.forEach(application -> avps.add(advertisement(application)));
        if (!link.isTranslated() && !policy.dialect().required().isPresent()) {
            avps.add(Avps.AUTH_APPLICATION_ID.of(CapabilitiesUpdate.APPLICATION));
        }
        avps.add(Avps.FIRMWARE_REVISION.of(FIRMWARE_REVISION));
        extensions.forEach(extension -> avps.addAll(extension.advertisement()));
        return avps;
    }

    private static Avp advertisement(Application application) {
        Avp id = (application.accounting() ? Avps.ACCT_APPLICATION_ID : Avps.AUTH_APPLICATION_ID).of(application.id());
        return application.vendorId() == 0
                ? id
                : Avps.VENDOR_SPECIFIC_APPLICATION_ID.of(VendorSpecificApplicationId.builder()
                        .addVendorId(application.vendorId())
                        .add(id)
                        .build());
    }
}
