package org.diameterjca.applications.creditcontrol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.MultipleServicesIndicator;
import org.diameterjca.api.creditcontrol.ReportingReason;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.jspecify.annotations.Nullable;

/** The services of a client's session, and the requests that report them. Its session guards it. */
final class Quotas {
    /** The first request has these for itself alone. */
    private static final List<AvpDefinition<?>> NOT_REPEATED = List.of(
            CreditControlAvps.REQUESTED_SERVICE_UNIT,
            CreditControlAvps.USED_SERVICE_UNIT,
            CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL,
            CreditControlAvps.MULTIPLE_SERVICES_INDICATOR,
            Avps.EVENT_TIMESTAMP);

    private static final RequestedServiceUnit ANY_UNITS =
            RequestedServiceUnit.builder().build();
    private static final int MAX_SERVICES = 1000;

    private final Map<Service, Quota> byService = new LinkedHashMap<>();
    private final boolean threeGpp;
    private Request common;

    Quotas(CreditControlRequest first) {
        Request rest = first;
        for (AvpDefinition<?> avp : NOT_REPEATED) {
            rest = rest.without(avp);
        }
        this.common = rest;
        // TS 32.299 section 7.1.12 gives every Service-Context-Id of Gy this domain. Other servers don't know its AVPs.
        this.threeGpp =
                first.find(CreditControlAvps.SERVICE_CONTEXT_ID).orElse("").endsWith("@3gpp.org");
        first.multipleServicesCreditControls()
                .forEach(control -> get(Service.of(control)).wanted =
                        control.requestedServiceUnit().orElse(ANY_UNITS));
        if (byService.isEmpty()
                && first.multipleServicesIndicator()
                        .filter(MultipleServicesIndicator.MULTIPLE_SERVICES_SUPPORTED::equals)
                        .isEmpty()) {
            get(Service.SESSION).wanted = first.requestedServiceUnit().orElse(ANY_UNITS);
        }
        all().forEach(quota -> quota.awaited = true);
    }

    Collection<Quota> all() {
        return byService.values();
    }

    boolean has(Service service) {
        return byService.containsKey(service);
    }

    Quota get(Service service) {
        if (!has(service) && byService.size() >= MAX_SERVICES) {
            throw new OverloadException("A credit-control session has at most " + MAX_SERVICES + " services");
        }
        return byService.computeIfAbsent(service, first -> new Quota(service, ANY_UNITS));
    }

    /** The quota that a part of an answer is for. A server may name only the rating group, or add identifiers to it. */
    @Nullable
    Quota answeredBy(MultipleServicesCreditControl control) {
        Service named = Service.of(control);
        Quota exact = byService.get(named);
        return exact != null
                ? exact
                : all().stream()
                        .filter(quota -> quota.awaited
                                && ((named.ratingGroup().isPresent()
                                                && named.ratingGroup().equals(quota.service.ratingGroup()))
                                        || !Collections.disjoint(named.identifiers(), quota.service.identifiers())))
                        .findFirst()
                        .orElse(null);
    }

    /** Puts the AVP into every later request. */
    void repeat(Avp avp) {
        common = common.with(avp);
    }

    /** An update reports the quotas that are due, and a termination all. */
    Request next(CcRequestType type, long number) {
        boolean last = type.equals(CcRequestType.TERMINATION_REQUEST);
        List<Avp> avps = new ArrayList<>(common.with(CreditControlAvps.CC_REQUEST_TYPE.of(type))
                .with(CreditControlAvps.CC_REQUEST_NUMBER.of(number))
                .avps());
        for (Quota quota : all()) {
            ReportingReason reason =
                    last && (!quota.stopped || quota.hasUnreported()) ? ReportingReason.FINAL : quota.due;
            quota.awaited = reason != null && !reason.equals(ReportingReason.FINAL) && !quota.stopped;
            if (reason != null) {
                avps.addAll(report(quota, reason));
            }
        }
        return common.withAvps(avps);
    }

    private List<Avp> report(Quota quota, ReportingReason reason) {
        List<Avp> avps = new ArrayList<>();
        if (quota.awaited) {
            avps.add(CreditControlAvps.REQUESTED_SERVICE_UNIT.of(quota.wanted));
        }
        List<UsedServiceUnit> used = quota.takeReport();
        used.forEach(unit -> avps.add(CreditControlAvps.USED_SERVICE_UNIT.of(unit)));
        if (quota.service.equals(Service.SESSION)) {
            return avps;
        }
        MultipleServicesCreditControl.Builder control = quota.service.control();
        avps.forEach(control::add);
        if (threeGpp && !used.isEmpty()) {
            control.addReportingReason(reason);
        }
        return List.of(CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL.of(control.build()));
    }
}
