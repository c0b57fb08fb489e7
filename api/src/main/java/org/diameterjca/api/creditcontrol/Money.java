package org.diameterjca.api.creditcontrol;

import java.math.BigDecimal;
import java.util.Currency;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;

/**
 * An exact amount of money. It converts to and from the Cost-Information, Unit-Value and CC-Money AVPs (RFC 8506
 * sections 8.7, 8.8 and 8.22).
 *
 * @param currencyCode the numeric ISO 4217 code of the currency, or 0 if none is given
 */
public record Money(BigDecimal amount, long currencyCode) {
    /** Arithmetic with a peer's exponent of two billion would exhaust the heap. */
    private static final int MAX_EXPONENT = 100;

    /** Returns the given amount in the given currency. */
    public static Money of(BigDecimal amount, Currency currency) {
        return new Money(amount, currency.getNumericCode());
    }

    /** Converts a CC-Money AVP. It throws as {@link #decimalOf} does. */
    public static Money of(CcMoney money) {
        return new Money(decimalOf(money.unitValue()), money.currencyCode().orElse(0L));
    }

    /** Converts a Cost-Information AVP. It throws as {@link #decimalOf} does. */
    public static Money of(CostInformation cost) {
        return new Money(decimalOf(cost.unitValue()), cost.currencyCode());
    }

    /**
     * Converts a Unit-Value to a decimal number.
     *
     * @throws InvalidMessageException unless its Exponent is from -100 to 100
     */
    public static BigDecimal decimalOf(UnitValue value) {
        int exponent = value.exponent().orElse(0);
        if (exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "Exponent must be from -100 to 100, not " + exponent,
                    CreditControlAvps.UNIT_VALUE.of(value));
        }
        return BigDecimal.valueOf(value.valueDigits(), -exponent);
    }

    /**
     * Converts a decimal number to a Unit-Value, without rounding.
     *
     * @throws ArithmeticException if the digits do not fit in 64 bits
     */
    public static UnitValue unitValueOf(BigDecimal number) {
        BigDecimal fitting = number.unscaledValue().bitLength() < Long.SIZE ? number : number.stripTrailingZeros();
        return UnitValue.builder()
                .valueDigits(fitting.unscaledValue().longValueExact())
                .exponent(-fitting.scale())
                .build();
    }

    /** Returns the amount as CC-Money, for use in a Requested-, Granted- or Used-Service-Unit. */
    public CcMoney toCcMoney() {
        CcMoney.Builder money = CcMoney.builder().unitValue(unitValueOf(amount));
        return (currencyCode == 0 ? money : money.currencyCode(currencyCode)).build();
    }

    /** Returns the amount as Cost-Information, for the answer to a price enquiry or for the cost of a session. */
    public CostInformation toCostInformation() {
        return CostInformation.builder()
                .unitValue(unitValueOf(amount))
                .currencyCode(currencyCode)
                .build();
    }
}
