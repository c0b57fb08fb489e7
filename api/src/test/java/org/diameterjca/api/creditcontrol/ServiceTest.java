package org.diameterjca.api.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ServiceTest {
    @Test
    void aServiceIdentifierIsNotARatingGroup() {
        MultipleServicesCreditControl control =
                Service.ofIdentifier(7).control().build();
        assertThat(control.serviceIdentifiers()).containsExactly(7L);
        assertThat(control.ratingGroup()).isEmpty();
        assertThat(Service.of(control)).isEqualTo(Service.ofIdentifier(7)).isNotEqualTo(Service.ofRatingGroup(7));
    }
}
