package org.diameterjca.core.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.proxyInfo;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 6733 sections 2.8.2 and 6.2.2. */
class ProxyTest {
    private final ScriptedHomeServers homes = new ScriptedHomeServers(
            2,
            "route.home.action=proxy route.home.peers=h1 route.new.realm=new route.new.action=relay "
                    + "route.new.peers=h2");
    private final ScriptedPeer nas = homes.nas;
    private final ScriptedPeer home = homes.server(1);

    private void proxy(BiConsumer<InboundTransaction, ProxyTransaction> handler) {
        Node node = homes.simulated.node();
        node.handlers()
                .bind(List.of(SimulatedNode.inTransit(
                        Application.parse("1"),
                        HexMessages.AAR,
                        "proxy",
                        transaction -> handler.accept(transaction, node.transit(transaction)))));
    }

    private void changeAnswers(BiFunction<Request, Answer, Answer> change) {
        proxy((transaction, transit) -> transit.forward(transaction.request())
                .thenAccept(answer -> transit.answer(change.apply(transaction.request(), answer))));
    }

    @Test
    void changesBothWaysAndKeepsItsStateInProxyInfo() {
        proxy((transaction, transit) -> transit.forward(
                        transaction.request().with(Avps.USER_NAME.of("bo")), bytes("6869"))
                .thenAccept(answer -> transit.answer(
                        answer.plus(Avps.CLASS.of(transit.stateIn(answer).orElseThrow())))));
        String earlier = proxyInfo("p.example", "x");
        String unknown = avp(0xffff00, 1);
        nas.send(login(1, "home", avp(1, "al") + unknown + earlier));

        Message sent = home.only();
        String own = proxyInfo("b.example", "hi");
        assertThat(hex(sent.encode())).endsWith(avp(1, "bo") + unknown + earlier + own + avp(282, "a.example"));
        home.send(reply(sent, "h1.home", 2001, earlier + own));
        Message back = nas.only();
        assertThat(back.hopByHopId()).isEqualTo(1);
        assertThat(hex(back.encode())).endsWith(origin("h1.home") + earlier + avp(25, "hi"));
    }

    @Test
    void refusesInTheServersPlace() {
        proxy((transaction, transit) -> transaction.answer(
                transaction.request().answer(ResultCode.AUTHORIZATION_REJECTED).build(), "proxy"));
        assertThat(resultOf(nas.ask(login(1, "home", "")))).isEqualTo(5003);
        assertThat(home.drain()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"new, 2001", "nowhere, 3003"})
    void aChangedRealmIsRoutedAnew(String realm, int result) {
        proxy((transaction, transit) -> transit.forward(transaction.request().with(Avps.DESTINATION_REALM.of(realm)))
                .thenAccept(transit::answer));
        nas.send(login(1, "home", ""));
        homes.server(2).drain().forEach(sent -> homes.server(2).send(reply(sent, "h2.home", 2001, "")));
        assertThat(resultOf(nas.only())).isEqualTo(result);
    }

    @Test
    void followsARealmRedirect() {
        changeAnswers((request, answer) -> answer);
        nas.send(login(1, "home", ""));
        homes.answer(3011, avp(620, "new"));
        assertThat(homes.server(2).only().get(Avps.DESTINATION_REALM)).isEqualTo("new");
    }

    @Test
    void aSuccessThatItRefusesEndsTheSessionAtTheServer() {
        changeAnswers((request, answer) -> answer.with(Avps.RESULT_CODE.of(ResultCode.AUTHORIZATION_REJECTED)));
        nas.send(login(1, "home", ""));
        homes.answer(2001, avp(25, "c"));
        Message back = nas.only();
        assertThat(resultOf(back)).isEqualTo(5003);
        assertThat(back.get(Avps.ERROR_REPORTING_HOST)).isEqualTo("b.example");
        assertThat(hex(home.expect(275).encode()))
                .contains(avp(263, "s1"), origin("a.example"), avp(293, "h1.home"), avp(295, 2), avp(25, "c"));
    }

    @Test
    void cannotTurnAFailureIntoASuccess() {
        changeAnswers((request, answer) -> request.answer(ResultCode.SUCCESS).build());
        nas.send(login(1, "home", ""));
        homes.answer(4001, "");
        assertThat(resultOf(nas.only())).isEqualTo(4001);
    }

    @Test
    void seesTheNodesRefusalWhenNoServerAnswers() {
        changeAnswers((request, answer) -> answer.plus(Avps.CLASS.of(bytes("01"))));
        nas.send(login(1, "home", ""));
        home.reset();
        Message back = nas.only();
        assertThat(resultOf(back)).isEqualTo(3002);
        assertThat(back.has(Avps.CLASS)).isTrue();
    }

    @Test
    void anInvalidChangeIsNotSent() {
        proxy((transaction, transit) ->
                transit.forward(transaction.request().without(Avps.ORIGIN_HOST)).thenAccept(transit::answer));
        assertThat(resultOf(nas.ask(login(1, "home", "")))).isEqualTo(5012);
    }

    @Test
    void withoutItsHandlerNothingPassesButWithItOtherCommandsDo() {
        assertThat(resultOf(nas.ask(login(1, "home", "")))).isEqualTo(3002);
        proxy((transaction, transit) -> {
            throw new AssertionError("Not its request");
        });
        assertThat(homes.serve(message(0xc0, 275, 1, 2, avp(263, "s") + avp(283, "home"))))
                .isEqualTo(1);
        assertThat(resultOf(nas.ask(login(3, "home", avp(282, "b.example"))))).isEqualTo(3005);
        assertThat(resultOf(nas.ask(login(4, "home", avp(277, 9))))).isEqualTo(5004);
        assertThat(resultOf(nas.ask(aar(5, "")))).as("a request for this node").isEqualTo(2001);
    }

    @ParameterizedTest
    @CsvSource({"home, 5003", "new, 3002", "unrouted, 3002", "example, 3002"})
    void namingItsServerUnderAnotherRealmIsNoWayAround(String realm, int result) {
        proxy((transaction, transit) -> transaction.refuse(ResultCode.AUTHORIZATION_REJECTED, "no"));
        assertThat(resultOf(nas.ask(login(1, realm, avp(293, "h1.home"))))).isEqualTo(result);
        assertThat(home.drain()).isEmpty();
    }

    @Test
    void aServerThatAnotherRouteListsCanBeNamedOnIt() {
        assertThat(homes.serve(login(1, "new", avp(293, "h2.home")))).isEqualTo(2);
    }
}
