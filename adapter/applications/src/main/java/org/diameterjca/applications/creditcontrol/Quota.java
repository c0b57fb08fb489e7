package org.diameterjca.applications.creditcontrol;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Group;
import org.diameterjca.api.creditcontrol.CcUnitType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.GrantedServiceUnit;
import org.diameterjca.api.creditcontrol.GsuPoolReference;
import org.diameterjca.api.creditcontrol.ReportingReason;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.TariffChangeUsage;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** One service of a client's session: its grant, and the units that are not yet reported. Its session guards it. */
final class Quota {
    final Service service;
    RequestedServiceUnit wanted;
    /** Why it is to be in the next request, or null. */
    @Nullable
    ReportingReason due;
    /** Whether the request that is under way asks for its units. */
    boolean awaited;
    /** A service that was refused or has ended asks for nothing. */
    boolean stopped;
    /** From the end of its final units until it is granted new ones. */
    boolean hasUsedFinalUnits;

    EventLoop.Timer validity = EventLoop.Timer.NONE;

    private Units granted = Units.NONE;
    private Map<CcUnitType, Long> thresholds = Map.of();
    private List<Long> pools = List.of();
    private @Nullable Group finalIndication;
    private @Nullable Instant tariffChange;
    private Units used = Units.NONE;
    private Units usedAfterChange = Units.NONE;

    Quota(Service service, RequestedServiceUnit wanted) {
        this.service = service;
        this.wanted = wanted;
    }

    void use(Units units, Instant now) {
        if (tariffChange != null && !now.isBefore(tariffChange)) {
            usedAfterChange = usedAfterChange.plus(units);
        } else {
            used = used.plus(units);
        }
    }

    /**
     * From a Multiple-Services-Credit-Control, or from the top of an answer. What was used meanwhile counts against it.
     */
    void grant(AvpContainer from) {
        Optional<GrantedServiceUnit> unit = from.find(CreditControlAvps.GRANTED_SERVICE_UNIT);
        granted = unit.map(Units::of).orElse(Units.NONE);
        hasUsedFinalUnits &= granted.isEmpty();
        tariffChange = unit.flatMap(GrantedServiceUnit::tariffTimeChange).orElse(null);
        finalIndication = from.find(CreditControlAvps.QOS_FINAL_UNIT_INDICATION)
                .map(Group.class::cast)
                .or(() -> from.find(CreditControlAvps.FINAL_UNIT_INDICATION))
                .orElse(null);
        pools = from.getAll(CreditControlAvps.GSU_POOL_REFERENCE).stream()
                .map(GsuPoolReference::gsuPoolIdentifier)
                .toList();
        long volume = from.find(CreditControlAvps.VOLUME_QUOTA_THRESHOLD).orElse(0L);
        thresholds = Map.of(
                CcUnitType.TOTAL_OCTETS,
                volume,
                CcUnitType.INPUT_OCTETS,
                volume,
                CcUnitType.OUTPUT_OCTETS,
                volume,
                CcUnitType.TIME,
                from.find(CreditControlAvps.TIME_QUOTA_THRESHOLD)
                        .orElse(Duration.ZERO)
                        .toSeconds(),
                CcUnitType.SERVICE_SPECIFIC_UNITS,
                from.find(CreditControlAvps.UNIT_QUOTA_THRESHOLD).orElse(0L));
    }

    boolean isInPool(long pool) {
        return pools.contains(pool);
    }

    boolean hasUnreported() {
        return !used.isEmpty() || !usedAfterChange.isEmpty();
    }

    private boolean hasAtMost(Map<CcUnitType, Long> left) {
        Units all = used.plus(usedAfterChange);
        return granted.amounts().entrySet().stream()
                .anyMatch(grant -> grant.getValue()
                                .subtract(all.get(grant.getKey()))
                                .compareTo(BigDecimal.valueOf(left.getOrDefault(grant.getKey(), 0L)))
                        <= 0);
    }

    /**
     * The Final-Unit-Indication, once, when its units are used. Without any units it applies at once (section 5.6.2).
     */
    @Nullable
    Group takeFinalIndication() {
        Group indication = finalIndication;
        if (indication == null || !(granted.isEmpty() || hasAtMost(Map.of()))) {
            return null;
        }
        finalIndication = null;
        return indication;
    }

    /** Only use can exhaust a quota, so that a grant of nothing causes no endless round of requests. */
    @Nullable
    ReportingReason reportingReason() {
        if (!hasUnreported() || finalIndication != null) {
            return null;
        }
        if (hasAtMost(Map.of())) {
            return ReportingReason.QUOTA_EXHAUSTED;
        }
        return hasAtMost(thresholds) ? ReportingReason.THRESHOLD : null;
    }

    /** Takes what has been used, split at a tariff change (section 5.1.1), and gives up the grant. */
    List<UsedServiceUnit> takeReport() {
        List<UsedServiceUnit> report = new ArrayList<>();
        if (!usedAfterChange.isEmpty()) {
            report.add(used.toUsed()
                    .tariffChangeUsage(TariffChangeUsage.UNIT_BEFORE_TARIFF_CHANGE)
                    .build());
            report.add(usedAfterChange
                    .toUsed()
                    .tariffChangeUsage(TariffChangeUsage.UNIT_AFTER_TARIFF_CHANGE)
                    .build());
        } else if (!used.isEmpty() || !granted.isEmpty()) {
            Map<CcUnitType, BigDecimal> zeroes = new HashMap<>();
            granted.amounts().keySet().forEach(type -> zeroes.put(type, BigDecimal.ZERO));
            report.add(used.plus(new Units(zeroes, granted.currencyCode()))
                    .toUsed()
                    .build());
        }
        used = Units.NONE;
        usedAfterChange = Units.NONE;
        granted = Units.NONE;
        finalIndication = null;
        due = null;
        validity.cancel();
        return report;
    }
}
