package org.diameterjca.applications.accounting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.routing.inbound.HandlerRegistry.DEPLOYMENT_TIME;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.io.IOException;
import org.diameterjca.api.Answer;
import org.diameterjca.core.testing.ContainerNodeFixture;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.junit.jupiter.api.Test;

class AccountingRulesTest extends ContainerNodeFixture {
    @Test
    void aStartingNodeWaitsForEveryApplicationThatItAdvertises() throws IOException {
        start("applications=1,acct:1");
        deploy(logins);
        assertThat(resultOf(1, ACR, "example")).isEqualTo(3004);
        assertThat(resultOf(1, 999, "example")).isEqualTo(3001);
        advance(DEPLOYMENT_TIME);
        assertThat(resultOf(1, ACR, "example")).isEqualTo(3001);
    }

    @Test
    void aThrottledRecordGetsATransientFailure() {
        ScriptedHomeServers homes = new ScriptedHomeServers(2, "route.home.action=relay route.home.peers=h1");
        String stopAll = avp(623, 0, avp(624, 0, "%016x".formatted(1)) + avp(626, 0) + avp(627, 100) + avp(625, 10));
        homes.nas.send(RelayedMessages.login(1, "home", ""));
        homes.server(1).send(RelayedMessages.reply(homes.server(1).expect(HexMessages.AAR), "h1.home", 2001, stopAll));
        homes.nas.only();
        Answer answer = homes.nas.ask(RelayedMessages.record(2, "home", ""));
        assertThat(answer.resultCode().code()).isEqualTo(4002);
        assertThat(answer.isError())
                .as("the E bit, which would mark a malformed ACA")
                .isFalse();
        assertThat(homes.server(1).drain()).isEmpty();
    }
}
