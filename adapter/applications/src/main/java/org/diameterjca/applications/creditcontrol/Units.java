package org.diameterjca.applications.creditcontrol;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Group;
import org.diameterjca.api.creditcontrol.CcUnitType;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.Money;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;

/** Amounts of the unit types of RFC 8506 section 8.32. It is immutable, and exact for every type. */
record Units(Map<CcUnitType, BigDecimal> amounts, long currencyCode) {
    static final Units NONE = new Units(Map.of(), 0);

    private static final Map<CcUnitType, AvpDefinition<Long>> COUNTS = Map.of(
            CcUnitType.TOTAL_OCTETS,
            CreditControlAvps.CC_TOTAL_OCTETS,
            CcUnitType.INPUT_OCTETS,
            CreditControlAvps.CC_INPUT_OCTETS,
            CcUnitType.OUTPUT_OCTETS,
            CreditControlAvps.CC_OUTPUT_OCTETS,
            CcUnitType.SERVICE_SPECIFIC_UNITS,
            CreditControlAvps.CC_SERVICE_SPECIFIC_UNITS);

    /** Of a granted or a used unit. */
    static Units of(Group unit) {
        Map<CcUnitType, BigDecimal> amounts = new HashMap<>();
        COUNTS.forEach((type, avp) ->
                unit.find(avp).ifPresent(count -> amounts.put(type, new BigDecimal(Long.toUnsignedString(count)))));
        unit.find(CreditControlAvps.CC_TIME)
                .ifPresent(time -> amounts.put(CcUnitType.TIME, BigDecimal.valueOf(time.toSeconds())));
        Optional<Money> money = unit.find(CreditControlAvps.CC_MONEY).map(Money::of);
        money.ifPresent(present -> amounts.put(CcUnitType.MONEY, present.amount()));
        return new Units(Map.copyOf(amounts), money.map(Money::currencyCode).orElse(0L));
    }

    /** Input and output count against a grant of total octets too. */
    static Units ofUsed(UsedServiceUnit used) {
        boolean directed =
                used.ccInputOctets().isPresent() || used.ccOutputOctets().isPresent();
        Units units = of(used);
        return !directed || used.ccTotalOctets().isPresent()
                ? units
                : units.plus(new Units(
                        Map.of(
                                CcUnitType.TOTAL_OCTETS,
                                units.get(CcUnitType.INPUT_OCTETS).add(units.get(CcUnitType.OUTPUT_OCTETS))),
                        0));
    }

    boolean isEmpty() {
        return amounts.isEmpty();
    }

    BigDecimal get(CcUnitType type) {
        return amounts.getOrDefault(type, BigDecimal.ZERO);
    }

    Units plus(Units other) {
        Map<CcUnitType, BigDecimal> sum = new HashMap<>(amounts);
        other.amounts.forEach((type, amount) -> sum.merge(type, amount, BigDecimal::add));
        return new Units(Map.copyOf(sum), currencyCode != 0 ? currencyCode : other.currencyCode);
    }

    UsedServiceUnit.Builder toUsed() {
        UsedServiceUnit.Builder used = UsedServiceUnit.builder();
        for (CcUnitType type : CcUnitType.values()) {
            BigDecimal amount = amounts.get(type);
            AvpDefinition<Long> count = COUNTS.get(type);
            if (amount != null && count != null) {
                used.add(count, amount.longValue());
            } else if (amount != null && type.equals(CcUnitType.TIME)) {
                used.ccTime(Duration.ofSeconds(amount.longValue()));
            } else if (amount != null) {
                used.ccMoney(new Money(amount, currencyCode).toCcMoney());
            }
        }
        return used;
    }
}
