package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.radius.GatewayFixture.ACCT;
import static org.diameterjca.radius.GatewayFixture.AUTH;
import static org.diameterjca.radius.GatewayFixture.attributes;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Odd attributes of real equipment, on their way to a bean and to a RADIUS home server. */
class AttributeRepairsTest {
    private static final String HOME = "radiusServer.h.address=127.0.0.1:2812 radiusServer.h.secret=h "
            + "route.h.realm=home route.h.action=relay route.h.radiusServers=h";
    private static final String AT_HOME = "1=6140686f6d65";

    @ParameterizedTest
    @CsvSource({
        "30=436166e9, radius_not_utf8, Called-Station-Id, Caf\uFFFDE9",
        "87=0001ff, radius_not_utf8, NAS-Port-Id, \uFFFD00\\u0001\uFFFDFF",
        "32=617000, radius_trailing_null, NAS-Identifier, ap",
        "30=61 30=62, radius_repeated, Called-Station-Id, a",
        "4=c0000201 4=c0000202, radius_repeated, NAS-IP-Address, 192.0.2.1",
        "97=004020010db80001, radius_prefix, Framed-IPv6-Prefix, 2001:db8:1::/64",
        "97=001020010db8, radius_prefix, Framed-IPv6-Prefix, 2001::/16",
        "5=0001, radius_invalid_value, NAS-Port, ",
        "55=ff000000, radius_invalid_value, Event-Timestamp, ",
        "26=00000000, radius_invalid_value, , ",
        "64=0000000d 64=00000003, radius_repeated, Tunnel-Type, VLAN (13)"
    })
    void anOddAttributeIsRepairedCountedAndForwardedUnchanged(
            String odd, String repair, @Nullable String name, @Nullable String value) throws Exception {
        GatewayFixture gateway = new GatewayFixture(HOME);
        assertThat(gateway.login("1=61 " + odd).code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
        Request login = gateway.last();
        Request record = gateway.record("1=61 40=00000001 " + odd);
        assertThat(gateway.node.status().repairs()).containsEntry(repair, 2L);
        for (Request request : name == null ? List.<Request>of() : List.of(login, record)) {
            AvpDefinition<?> avp = Dictionary.standard().avp(name).orElseThrow();
            assertThat(request.avps().stream()
                            .filter(each -> each.is(avp))
                            .map(each -> avp.format(each).replace("\"", "")))
                    .containsExactlyElementsOf(Stream.ofNullable(value).toList());
            assertThat(RadiusAttributes.values(request, avp).stream()
                            .map(octets -> avp.code() + "=" + HexMessages.hex(octets)))
                    .containsExactly(odd.split(" "));
        }
        assertThat(forwarded(gateway, PacketCode.ACCESS_REQUEST, odd)).containsSequence(odd.split(" "));
        assertThat(forwarded(gateway, PacketCode.ACCOUNTING_REQUEST, "40=00000001 " + odd))
                .containsSequence(odd.split(" "));
    }

    private static List<String> forwarded(GatewayFixture gateway, PacketCode code, String attributes)
            throws PacketDroppedException {
        boolean login = code == PacketCode.ACCESS_REQUEST;
        ScriptedRadiusPeer home = new ScriptedRadiusPeer(gateway.simulation, login ? 2812 : 2813, "h");
        gateway.nas.send(login ? AUTH : ACCT, code, attributes(AT_HOME + " " + attributes));
        return Packets.shown(home.read(home.last()).attributes());
    }

    @Test
    void aHintThatDiameterForbidsIsKeptAsAnOriginal() throws Exception {
        GatewayFixture gateway = new GatewayFixture(HOME);
        assertThat(gateway.login("1=61 28=00000258").code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
        assertThat(RadiusAttributes.values(gateway.last(), Avps.IDLE_TIMEOUT))
                .containsExactly(HexMessages.bytes("00000258"));
        assertThat(forwarded(gateway, PacketCode.ACCESS_REQUEST, "28=00000258 29=00000001"))
                .contains("28=00000258", "29=00000001");
    }

    @Test
    void aTunnelRecordKeepsItsStatusAndTags() throws Exception {
        String tunnel = "40=00000009 64=05000003 65=05000001 82=0761";
        assertThat(forwarded(new GatewayFixture(HOME), PacketCode.ACCOUNTING_REQUEST, tunnel))
                .contains(tunnel.split(" "));
    }

    @Test
    void differentNamesStayDifferent() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        List<String> names = List.of("61", "6100", "61e9", "61e8", "61efbfbd", "61efbfbd4539", "61c3a9", "610000");
        for (String name : names) {
            gateway.login("1=" + name);
        }
        assertThat(gateway.served.stream()
                        .map(request -> request.get(Avps.USER_NAME))
                        .distinct())
                .hasSameSizeAs(names);
    }

    @Test
    void aHomeServerGetsOnlyTheNameThatTheRequestWasRoutedBy() throws Exception {
        assertThat(forwarded(new GatewayFixture(HOME), PacketCode.ACCESS_REQUEST, "1=61646d696e"))
                .filteredOn(attribute -> attribute.startsWith("1="))
                .containsExactly(AT_HOME);
    }

    @Test
    void aSecondPasswordLeavesNoCopy() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        gateway.login("1=61 2=6f6e65 2=736563726574");
        assertThat(HexMessages.hex(gateway.last().encode())).contains("6f6e65").doesNotContain("736563726574");
    }

    @Test
    void anOriginalDoesNotUndoAChangeToItsAvp() {
        Group changed = Group.of(
                Avps.CALLED_STATION_ID.of("new"),
                RadiusAttributes.original(Avps.CALLED_STATION_ID.of("old")),
                RadiusAttributes.original(Avps.CALLING_STATION_ID.of("omitted")),
                RadiusAttributes.original(Avp.of(AttributeType.MESSAGE_AUTHENTICATOR, 0, false, new byte[16])));
        assertThat(Packets.shown(AvpsToAttributes.of(changed, PacketCode.ACCESS_REQUEST, Dictionary.standard())))
                .containsExactly("30=6e6577");
    }

    @Test
    void aDirectClientCantClaimAnotherAddressInASecondCopy() throws Exception {
        GatewayFixture gateway = new GatewayFixture("radiusClient.c.direct=true");
        gateway.nas.send(AUTH, PacketCode.ACCESS_REQUEST, attributes("1=61 4=7f000001 4=c0000201"));
        assertThat(gateway.node.extensions(RadiusGateway.class).get(0).drops())
                .containsOnlyKeys(RadiusDropCause.WRONG_NAS);
    }

    /** Whatever a packet holds beside its user and status, Diameter's validator must pass it. */
    @Test
    void noAttributeCostsALoginOrARecord() throws Exception {
        GatewayFixture gateway = new GatewayFixture("");
        Random random = new Random(1);
        Set<Integer> meaningful =
                Set.of(AttributeType.ARAP_PASSWORD, AttributeType.EAP_MESSAGE, AttributeType.MESSAGE_AUTHENTICATOR);
        for (int round = 0; round < 3000; round++) {
            StringBuilder odd = new StringBuilder("1=61 40=00000003");
            for (int i = random.nextInt(12); i >= 0; i--) {
                int type = 1 + random.nextInt(random.nextBoolean() ? 102 : 255);
                for (int copies = meaningful.contains(type) ? 0 : 1 + random.nextInt(2); copies > 0; copies--) {
                    byte[] value = new byte[random.nextBoolean() ? 4 : random.nextInt(20)];
                    random.nextBytes(value);
                    odd.append(" ").append(type).append("=").append(HexMessages.hex(value));
                }
            }
            assertThat(gateway.login(odd.toString()).code()).as("%s", odd).isEqualTo(PacketCode.ACCESS_ACCEPT);
            assertThat(gateway.nas
                            .ask(ACCT, PacketCode.ACCOUNTING_REQUEST, attributes(odd.toString()))
                            .code())
                    .as("%s", odd)
                    .isEqualTo(PacketCode.ACCOUNTING_RESPONSE);
        }
    }
}
