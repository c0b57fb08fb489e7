package org.diameterjca.api.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Currency;
import java.util.List;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.nasreq.AaRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MoneyTest {
    @ParameterizedTest
    @CsvSource({
        "2.30, 230, -2",
        "0.1, 1, -1",
        "-5, -5, 0",
        "9223372036854775807, 9223372036854775807, 0",
        "100000000000000000000, 1, 20"
    })
    void anAmountIsExactBothWays(BigDecimal amount, long digits, int exponent) {
        CcMoney money = Money.of(amount, Currency.getInstance("EUR")).toCcMoney();
        assertThat(money.unitValue().valueDigits()).isEqualTo(digits);
        assertThat(money.unitValue().exponent()).contains(exponent);
        assertThat(money.currencyCode()).contains(978L);
        assertThat(Money.of(money).amount()).isEqualByComparingTo(amount);
        CostInformation cost = Money.of(money).toCostInformation();
        assertThat(cost.unitValue().valueDigits()).isEqualTo(digits);
        assertThat(cost.currencyCode()).isEqualTo(978L);
    }

    @Test
    void whatDoesNotFitIsRefusedAndNeverRounded() {
        assertThatThrownBy(() -> Money.unitValueOf(new BigDecimal("1.00000000000000000001")))
                .isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> Money.decimalOf(UnitValue.builder()
                        .valueDigits(1)
                        .exponent(Integer.MIN_VALUE)
                        .build()))
                .isInstanceOf(InvalidMessageException.class);
    }

    @Test
    void reportedOctetsAreNeverNegative() {
        UsedServiceUnit directed =
                UsedServiceUnit.builder().ccInputOctets(1).ccOutputOctets(2).build();
        assertThat(ServiceUnits.octets(List.of(
                        directed,
                        UsedServiceUnit.builder()
                                .ccTotalOctets(10)
                                .ccInputOctets(4)
                                .build())))
                .isEqualTo(13);
        assertThat(ServiceUnits.octets(List.of(
                        directed, UsedServiceUnit.builder().ccTotalOctets(-1).build())))
                .isEqualTo(Long.MAX_VALUE);
    }

    /** A server that ignored the AVP would give the service for free (RFC 8506 section 5.2.2). */
    @Test
    void aLoginThatAsksForCreditControlIsStillRefused() {
        Request login = AaRequest.builder()
                .sessionId("s")
                .originHost("a")
                .originRealm("b")
                .destinationRealm("b")
                .add(CreditControlAvps.CREDIT_CONTROL, CreditControl.CREDIT_AUTHORIZATION)
                .build();
        assertThatThrownBy(() -> Validator.of(Dictionary.standard()).validate(login))
                .hasMessage("AVP 426 is unknown and has the M bit");
    }

    @Test
    void aProgramMayStillDefineCreditControlsAvpsItself() {
        AvpDefinition<Integer> own = AvpDefinition.of("CC-Request-Type", 416, AvpType.ENUMERATED);
        assertThat(Dictionary.standard().with(own).avp("CC-Request-Type")).contains(own);
        assertThat(Dictionary.standard().command(4, 272)).isEmpty();
        assertThat(Request.builder(4, 272).add(own, 1).build().toString())
                .contains("Credit-Control-Request", "CC-Request-Type = INITIAL_REQUEST (1)");
    }
}
