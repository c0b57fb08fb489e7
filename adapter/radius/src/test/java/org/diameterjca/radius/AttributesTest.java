package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Tunneling;
import org.diameterjca.api.Validator;
import org.diameterjca.api.value.TunnelMediumType;
import org.diameterjca.api.value.TunnelType;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.diameterjca.radius.translation.AvpsToAttributes;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AttributesTest {
    private static List<String> inRadius(PacketCode code, Avp... avps) {
        return Packets.shown(AvpsToAttributes.of(Group.of(avps), code, Dictionary.standard()));
    }

    static IntStream seeds() {
        return IntStream.range(0, 4);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void attributesSurviveTheWireAndDiameter(int seed) throws PacketDroppedException {
        Random random = new Random(seed);
        PacketCodec codec = Packets.codec("s" + seed);
        byte[] request = codec.writeRequest(Packets.packet(PacketCode.ACCESS_REQUEST), seed);
        for (int round = 0; round < 500; round++) {
            Packet packet = new Packet(PacketCode.ACCESS_ACCEPT, someAttributes(random));

            Packet read = codec.readReply(codec.writeReply(packet, request), request);
            List<Attribute> back = AvpsToAttributes.of(
                    Group.of(AttributesToAvps.of(read)), PacketCode.ACCESS_ACCEPT, Dictionary.standard());

            assertThat(Packets.shown(back)).containsExactlyInAnyOrderElementsOf(Packets.shown(packet.attributes()));
        }
    }

    private static List<Attribute> someAttributes(Random random) {
        List<List<Attribute>> kinds = List.of(
                List.of(
                        Attribute.of(AttributeType.CLASS, octets(random, 253)),
                        Attribute.of(AttributeType.CLASS, octets(random, 9))),
                List.of(Attribute.of(
                        AttributeType.USER_PASSWORD, AttributeEncryption.concat(octets(random, 127), new byte[] {1}))),
                List.of(Attribute.of(AttributeType.CHAP_PASSWORD, exactly(random, 17))),
                List.of(Attribute.of(102 + random.nextInt(154), octets(random, 253))),
                List.of(Attribute.of((int) Avps.LOGIN_IPV6_HOST.code(), exactly(random, 16))),
                List.of(new Attribute(1000L + random.nextInt(1 << 23), random.nextInt(256), octets(random, 247))),
                List.of(new Attribute(
                        429, AttributeType.UNDIVIDED, AttributeEncryption.concat(new byte[2], octets(random, 99)))),
                List.of(
                        Attribute.of(AttributeType.EAP_MESSAGE, exactly(random, 253)),
                        Attribute.of(AttributeType.EAP_MESSAGE, octets(random, 253))),
                List.of(
                        new Attribute(
                                AttributeType.MICROSOFT,
                                AttributeType.MS_MPPE_RECV_KEY,
                                exactly(random, random.nextBoolean() ? 16 : 32)),
                        new Attribute(AttributeType.MICROSOFT, AttributeType.MS_MPPE_SEND_KEY, octets(random, 32))),
                List.of(new Attribute(AttributeType.MICROSOFT, AttributeType.MS_CHAP_MPPE_KEYS, exactly(random, 24))),
                List.of(
                        Attribute.of(AttributeType.ACCT_INPUT_OCTETS, random.nextLong()),
                        Attribute.of(AttributeType.ACCT_INPUT_GIGAWORDS, random.nextLong() | 1)),
                List.of(
                        Attribute.of(AttributeType.ACCT_OUTPUT_OCTETS, random.nextLong()),
                        Attribute.of(AttributeType.ACCT_INPUT_PACKETS, random.nextLong())),
                List.of(
                        Attribute.of(AttributeType.ACCT_TERMINATE_CAUSE, random.nextLong(1, 23)),
                        Attribute.of(AttributeType.EVENT_TIMESTAMP, random.nextLong(1L << 31))),
                List.of(
                        Attribute.of(AttributeType.SESSION_TIMEOUT, random.nextLong(1, 1L << 31)),
                        Attribute.of(AttributeType.TERMINATION_ACTION, 1)),
                List.of(Attribute.of(
                        AttributeType.NAS_FILTER_RULE, "permit in ip from any to any\0deny out ip from any to any")),
                Stream.of(1, 2)
                        .flatMap(tag -> Stream.of(
                                Attribute.of(AttributeType.TUNNEL_TYPE, tag << 24 | random.nextInt(14)),
                                Attribute.of(AttributeType.TUNNEL_MEDIUM_TYPE, tag << 24 | 1),
                                Attribute.of(
                                        AttributeType.TUNNEL_PASSWORD,
                                        AttributeEncryption.concat(new byte[] {tag.byteValue()}, octets(random, 239))),
                                Attribute.of(
                                        AttributeType.TUNNEL_PRIVATE_GROUP_ID,
                                        AttributeEncryption.concat(new byte[] {tag.byteValue()}, octets(random, 99)))))
                        .toList());
        return kinds.stream()
                .filter(kind -> random.nextBoolean())
                .flatMap(List::stream)
                .toList();
    }

    private static byte[] octets(Random random, int most) {
        return exactly(random, 1 + random.nextInt(most));
    }

    private static byte[] exactly(Random random, int length) {
        byte[] octets = new byte[length];
        random.nextBytes(octets);
        return octets;
    }

    /** RFC 4005 section 9.1. */
    @ParameterizedTest
    @CsvSource({
        "16, , 27=00000010",
        ", 16, 27=00000010 29=00000001",
        "32, 16, 27=00000010 29=00000001",
        "0, 4294967295, ''",
        ", 0, 27=00000001 29=00000001"
    })
    void lifetimes(@Nullable String timeout, @Nullable String lifetime, String expected) {
        Stream<Avp> avps = Stream.concat(
                Stream.ofNullable(timeout)
                        .map(Long::valueOf)
                        .map(Duration::ofSeconds)
                        .map(Avps.SESSION_TIMEOUT::of),
                Stream.ofNullable(lifetime)
                        .map(Long::valueOf)
                        .map(Duration::ofSeconds)
                        .map(Avps.AUTHORIZATION_LIFETIME::of));

        assertThat(String.join(" ", inRadius(PacketCode.ACCESS_ACCEPT, avps.toArray(Avp[]::new))))
                .isEqualTo(expected);
    }

    @Test
    void aVlanIsOneGroupAndHasNoTag() {
        Packet vlan = Packets.packet(
                PacketCode.ACCESS_ACCEPT,
                Packets.hex(64, "0000000d"),
                Packets.hex(65, "00000006"),
                Attribute.of(81, "42"));

        List<Avp> avps = AttributesToAvps.of(vlan);

        Validator.of(Dictionary.standard()).validate(avps.get(0));
        assertThat(inRadius(PacketCode.ACCESS_ACCEPT, avps.get(0)))
                .containsExactly("64=0000000d", "65=00000006", "81=3432");
    }

    /** RFC 2868 section 4. 69 is Tunnel-Password, 82 Tunnel-Assignment-ID and 83 Tunnel-Preference. */
    @ParameterizedTest
    @CsvSource({
        "ACCESS_REQUEST, 64 65 66 67 83",
        "ACCESS_ACCEPT, 64 65 66 67 69 82 83",
        "ACCESS_REJECT, ''",
        "ACCESS_CHALLENGE, ''",
        "ACCOUNTING_REQUEST, 64 65 66 67 82"
    })
    void eachPacketGetsItsPartOfATunnel(PacketCode code, String types) {
        Avp tunnel = Avps.TUNNELING.of(Tunneling.builder()
                .tunnelType(TunnelType.L2TP)
                .tunnelMediumType(TunnelMediumType.IPV4)
                .tunnelClientEndpoint("192.0.2.1")
                .tunnelServerEndpoint("192.0.2.2")
                .tunnelPassword(new byte[] {1})
                .tunnelAssignmentId(new byte[] {2})
                .tunnelPreference(3L)
                .build());

        assertThat(typesInRadius(code, tunnel)).isEqualTo(types);
    }

    /** RFC 2548 section 3, RFC 2869 section 5.19 and RFC 3162 section 3. */
    @ParameterizedTest
    @CsvSource({
        "ACCESS_ACCEPT, 311:17 311:16 85 97 9:16",
        "ACCESS_REJECT, 311:2 75 9:16",
        "ACCESS_CHALLENGE, 76 9:16",
        "ACCOUNTING_REQUEST, 97 9:16"
    })
    void keysAndGrantsGoOnlyWhereTheyMay(PacketCode code, String types) {
        assertThat(typesInRadius(
                        code,
                        Avps.EAP_MASTER_SESSION_KEY.of(new byte[64]),
                        Avp.of(2, AttributeType.MICROSOFT, false, HexMessages.bytes("01 453d363931")),
                        Avps.PASSWORD_RETRY.of(3L),
                        Avps.PROMPT.parse("ECHO"),
                        Avps.ACCT_INTERIM_INTERVAL.of(Duration.ofMinutes(10)),
                        Avps.FRAMED_IPV6_PREFIX.parse("2001:db8::/32"),
                        Avp.of(16, 9, false, new byte[1])))
                .isEqualTo(types);
    }

    private static String typesInRadius(PacketCode code, Avp... avps) {
        return String.join(" ", inRadius(code, avps)).replaceAll("=\\w*", "");
    }

    /** RFC 2869 section 5.16, RFC 6733 section 9.8.2. */
    @ParameterizedTest
    @CsvSource({"0, ''", "1, 85=0000003c", "59, 85=0000003c", "61, 85=0000003d"})
    void anInterimIntervalIsAtLeastAMinute(long seconds, String expected) {
        Avp interval = Avps.ACCT_INTERIM_INTERVAL.of(Duration.ofSeconds(seconds));

        assertThat(String.join(" ", inRadius(PacketCode.ACCESS_ACCEPT, interval)))
                .isEqualTo(expected);
    }

    /** RFC 2548 section 2.7.3. */
    @Test
    void thePartsOfAnMsFilterAreConsecutiveAndInOrder() {
        assertThat(inRadius(
                        PacketCode.ACCESS_ACCEPT,
                        Avp.of(22, AttributeType.MICROSOFT, false, new byte[] {2}),
                        Avps.FILTER_ID.of("f"),
                        Avp.of(22, AttributeType.MICROSOFT, false, new byte[] {1})))
                .containsSequence("311:22=02", "311:22=01");
    }

    /** RFC 2869 section 5. */
    @Test
    void emptyValuesAreLeftOut() {
        assertThat(inRadius(
                        PacketCode.ACCESS_ACCEPT,
                        Avps.FRAMED_POOL.of(new byte[0]),
                        Avp.of(AttributeType.MS_MPPE_SEND_KEY, AttributeType.MICROSOFT, false, new byte[0]),
                        Avp.of(0xffffffffL, 429, false, new byte[0])))
                .isEmpty();
    }

    @Test
    void aReissuedEapPacketHasErrorCause202() {
        Avp reissued = Avps.EAP_REISSUED_PAYLOAD.of(HexMessages.bytes("01020005 01"));

        assertThat(inRadius(PacketCode.ACCESS_CHALLENGE, reissued)).containsExactly("79=0102000501", "101=000000ca");
        assertThat(AttributesToAvps.of(new Packet(
                        PacketCode.ACCESS_CHALLENGE,
                        AvpsToAttributes.of(Group.of(reissued), PacketCode.ACCESS_CHALLENGE, Dictionary.standard()))))
                .containsExactly(reissued);
    }

    @Test
    void aLongReplyMessageIsPartedBetweenCharacters() {
        assertThat(AvpsToAttributes.of(
                        Group.of(Avps.REPLY_MESSAGE.of("é".repeat(130))),
                        PacketCode.ACCESS_REJECT,
                        Dictionary.standard()))
                .map(Attribute::text)
                .containsExactly("é".repeat(126), "é".repeat(4));
    }

    @Test
    void whatCantBeCarriedIsRefusedWithItsCause() {
        assertThat(inRadius(PacketCode.ACCESS_ACCEPT, Avp.of(1032, 10415, false, new byte[4])))
                .isEmpty();
        assertRefused(Avp.of(1032, 10415, true, new byte[4]), 5001, "10415:1032");
        assertRefused(Avps.FILTER_ID.of("f".repeat(254)), 5014, "Filter-Id");
        assertRefused(Avps.ACCOUNTING_INPUT_PACKETS.of(1L << 32), 5004, "Accounting-Input-Packets");
    }

    private static void assertRefused(Avp avp, int result, String named) {
        assertThatThrownBy(() -> inRadius(PacketCode.ACCESS_ACCEPT, avp))
                .hasMessageContaining(named)
                .isInstanceOfSatisfying(
                        InvalidMessageException.class,
                        fault -> assertThat(fault.resultCode().code()).isEqualTo(result));
    }

    @Test
    void aTimePastDiametersLastIsRefusedWithItsCause() {
        assertThatThrownBy(() -> AttributesToAvps.of(Packets.packet(
                        PacketCode.ACCOUNTING_REQUEST, Packets.hex(AttributeType.EVENT_TIMESTAMP, "ff000000"))))
                .isInstanceOf(InvalidMessageException.class)
                .hasMessageContaining("Event-Timestamp");
    }
}
