package org.diameterjca.api.creditcontrol;

import java.math.BigDecimal;
import java.util.Currency;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;

/**
 * An exact amount of money (RFC 8506 sections 8.7, 8.8 and 8.22).
 *
 * @param currencyCode the currency's number in ISO 4217, or 0 if none is named
 */
public record Money(BigDecimal amount, long currencyCode) {
    /** Arithmetic with a peer's exponent of two billion would exhaust the heap. */
    private static final int MAX_EXPONENT = 100;

    /** An amount in that currency. */
    public static Money of(BigDecimal amount, Currency currency) {
        return new Money(amount, currency.getNumericCode());
    }

    /** Reads it, and throws as {@link #decimalOf} does. */
    public static Money of(CcMoney money) {
        return new Money(decimalOf(money.unitValue()), money.currencyCode().orElse(0L));
    }

    /** Reads it, and throws as {@link #decimalOf} does. */
    public static Money of(CostInformation cost) {
        return new Money(decimalOf(cost.unitValue()), cost.currencyCode());
    }

    /**
     * The number that a Unit-Value stands for.
     *
     * @throws InvalidMessageException unless its Exponent is from -100 to 100
     */
    public static BigDecimal decimalOf(UnitValue value) {
        int exponent = value.exponent().orElse(0);
        if (exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "An Exponent is from -100 to 100, not " + exponent,
                    CreditControlAvps.UNIT_VALUE.of(value));
        }
        return BigDecimal.valueOf(value.valueDigits(), -exponent);
    }

    /**
     * The Unit-Value of a number. Nothing is ever rounded.
     *
     * @throws ArithmeticException if its digits don't fit 64 bits
     */
    public static UnitValue unitValueOf(BigDecimal number) {
        BigDecimal fitting = number.unscaledValue().bitLength() < Long.SIZE ? number : number.stripTrailingZeros();
        return UnitValue.builder()
                .valueDigits(fitting.unscaledValue().longValueExact())
                .exponent(-fitting.scale())
                .build();
    }

    /** For a requested, granted or used unit. */
    public CcMoney toCcMoney() {
        CcMoney.Builder money = CcMoney.builder().unitValue(unitValueOf(amount));
        return (currencyCode == 0 ? money : money.currencyCode(currencyCode)).build();
    }

    /** For the answer to a price enquiry, or for a session's cost. */
    public CostInformation toCostInformation() {
        return CostInformation.builder()
                .unitValue(unitValueOf(amount))
                .currencyCode(currencyCode)
                .build();
    }
}
