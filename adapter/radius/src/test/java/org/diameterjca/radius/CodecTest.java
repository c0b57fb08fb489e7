package org.diameterjca.radius;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.Group;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.value.LoginService;
import org.diameterjca.api.value.ServiceType;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Hmac;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The packets in hexadecimal are those of RFC 2865 section 7. */
class CodecTest {
    private static final byte[] TELNET = HexMessages.bytes("010000380f403f9473978057bd83d5cb98f4227a"
            + "01066e656d6f02120dbe708d93d413ce3196e43f782a0aee0406c0a80110050600000003");
    private static final byte[] TELNET_ACCEPT =
            HexMessages.bytes("0200002686fe220e7624ba2a1005f6bf9b55e0b20606000000010f06000000000e06c0a80103");

    private final PacketCodec waiving =
            new PacketCodec(new SharedSecret(Packets.SECRET), false, new Random(1), RadiusDictionary.standard());
    private final PacketCodec strict = Packets.codec(Packets.SECRET);

    @Test
    void readsTheTelnetExample() throws PacketDroppedException {
        assertThat(AttributesToAvps.of(waiving.readRequest(TELNET)))
                .containsExactly(
                        Avps.USER_NAME.of("nemo"),
                        Avps.USER_PASSWORD.of("arctangent".getBytes(UTF_8)),
                        Avps.NAS_IP_ADDRESS.parse("192.168.1.16"),
                        Avps.NAS_PORT.of(3L));
        assertThat(AttributesToAvps.of(waiving.readReply(TELNET_ACCEPT, TELNET)))
                .containsExactly(
                        Avps.SERVICE_TYPE.of(ServiceType.LOGIN),
                        Avps.LOGIN_SERVICE.of(LoginService.TELNET),
                        Avps.LOGIN_IP_HOST.parse("192.168.1.3"));
    }

    @Test
    void hidesThePasswordAsTheExampleDoes() {
        byte[] hidden = new AttributeEncryption(
                        Packets.SECRET.getBytes(UTF_8), new Random(1), RadiusDictionary.standard())
                .hide(Attribute.of(AttributeType.USER_PASSWORD, "arctangent"), PacketCodec.authenticatorOf(TELNET));

        assertThat(HexMessages.hex(hidden)).isEqualTo("0dbe708d93d413ce3196e43f782a0aee");
    }

    @Test
    void readsTheChapExample() throws PacketDroppedException {
        byte[] request = HexMessages.bytes(
                "010100472aee86f08d0d55969ca5978e0d3367a20108666c6f707379031316e97557c316185895f293ff6344077275"
                        + "0406c0a80110050600000014060600000002070600000001");
        byte[] accept = HexMessages.bytes("0201003815efbc7dab26cfa3dc34d9c03c8601a4"
                + "0606000000020706000000010806fffffffe0a06000000020d06000000010c06000005dc");

        ChapAuth chap =
                Group.of(AttributesToAvps.of(waiving.readRequest(request))).get(Avps.CHAP_AUTH);

        assertThat(chap.chapIdent()).containsExactly(22);
        assertThat(HexMessages.hex(chap.get(Avps.CHAP_RESPONSE))).isEqualTo("e97557c316185895f293ff6344077275");
        assertThat(AttributesToAvps.of(waiving.readReply(accept, request)))
                .contains(Avps.FRAMED_MTU.of(1500L), Avps.FRAMED_IP_ADDRESS.parse("255.255.255.254"));
    }

    @Test
    void readsTheChallengeExample() throws PacketDroppedException {
        byte[] first = HexMessages.bytes("01020039f3a47a1f6a6d76710b947ab93041a039"
                + "01076d6f707379021233657573778289b570885e15084825c50406c0a80110050600000007");
        byte[] challenge = HexMessages.bytes(
                "0b02004e36f3c8764ae8c71157403c0c71ff9c4512304368616c6c656e67652033323736393433302e2020456e746572"
                        + "20726573706f6e73652061742070726f6d70742e180a3332373639343330");
        String second = "01030043b122556d428a13d0d6253807c457ecf001076d6f7073790212692c1f205fc081b919b95195f561a581"
                + "0406c0a8011005060000000718%s3332373639343330";

        assertThat(waiving.readRequest(first).attributes())
                .contains(Attribute.of(AttributeType.USER_PASSWORD, "challenge"));
        assertThat(AttributesToAvps.of(waiving.readReply(challenge, first)))
                .containsExactly(
                        Avps.REPLY_MESSAGE.of("Challenge 32769430.  Enter response at prompt."),
                        Avps.STATE.of("32769430".getBytes(UTF_8)));
        // The RFC prints the length of State, ten, as 10 in hexadecimal.
        assertDropped(() -> waiving.readRequest(HexMessages.bytes(second.formatted("10"))), RadiusDropCause.MALFORMED);
        byte[] mended = HexMessages.bytes(second.formatted("0a"));
        assertThat(waiving.readRequest(mended).attributes()).contains(Attribute.of(AttributeType.STATE, "32769430"));
        assertThat(waiving.readReply(HexMessages.bytes("03030014a42f4fca45916c4e09c8340f9e746aa0"), mended)
                        .code())
                .isEqualTo(PacketCode.ACCESS_REJECT);
    }

    @Test
    void messageAuthenticatorIsRequiredInBothDirectionsAndAlwaysForEap() {
        byte[] eap = HexMessages.bytes("01000016" + "00".repeat(16) + "4f02");

        assertDropped(() -> strict.readRequest(TELNET), RadiusDropCause.NO_MESSAGE_AUTHENTICATOR);
        assertDropped(() -> strict.readReply(TELNET_ACCEPT, TELNET), RadiusDropCause.NO_MESSAGE_AUTHENTICATOR);
        assertDropped(() -> waiving.readRequest(eap), RadiusDropCause.NO_MESSAGE_AUTHENTICATOR);
    }

    @Test
    void anAccountingResponseIsSentWithoutMessageAuthenticator() throws PacketDroppedException {
        byte[] request = strict.writeRequest(Packets.packet(PacketCode.ACCOUNTING_REQUEST), 7);
        Packet response = Packets.packet(PacketCode.ACCOUNTING_RESPONSE);

        byte[] sent = strict.writeReply(response, request);

        assertThat(sent).hasSize(PacketCodec.HEADER);
        assertThat(strict.readReply(sent, request)).isEqualTo(response);
    }

    @Test
    void anAccountingResponseMayBeSignedOverZerosOrTheRequestAuthenticator() throws PacketDroppedException {
        byte[] request = strict.writeRequest(Packets.packet(PacketCode.ACCOUNTING_REQUEST), 7);

        for (byte[] vector : List.of(new byte[16], PacketCodec.authenticatorOf(request))) {
            assertThat(strict.readReply(signedResponse(request, vector), request))
                    .isEqualTo(Packets.packet(PacketCode.ACCOUNTING_RESPONSE));
        }
        byte[] wrong = signedResponse(request, PacketCodec.authenticatorOf(TELNET));
        assertDropped(() -> strict.readReply(wrong, request), RadiusDropCause.BAD_AUTHENTICATOR);
    }

    private static byte[] signedResponse(byte[] request, byte[] signedVector) {
        byte[] secret = Packets.SECRET.getBytes(UTF_8);
        ByteBuffer packet = ByteBuffer.wrap(
                HexMessages.bytes("05070026" + HexMessages.hex(signedVector) + "5012" + "00".repeat(16)));
        packet.put(22, new Hmac(secret).of(packet.array())).put(4, PacketCodec.authenticatorOf(request));
        return packet.put(4, AttributeEncryption.md5().digest(AttributeEncryption.concat(packet.array(), secret)))
                .array();
    }

    @Test
    void aReplyThatIsChangedOrIsForAnotherRequestOrSecretIsDropped() {
        PacketCodec otherSecret =
                new PacketCodec(new SharedSecret("other"), false, new Random(1), RadiusDictionary.standard());
        byte[] otherRequest = TELNET.clone();
        otherRequest[4] ^= 1;

        assertDropped(() -> otherSecret.readReply(TELNET_ACCEPT, TELNET), RadiusDropCause.BAD_AUTHENTICATOR);
        assertDropped(() -> waiving.readReply(TELNET_ACCEPT, otherRequest), RadiusDropCause.BAD_AUTHENTICATOR);
        for (int bit = 0; bit < TELNET_ACCEPT.length * 8; bit++) {
            byte[] changed = TELNET_ACCEPT.clone();
            changed[bit / 8] ^= (byte) (1 << bit % 8);
            assertThatThrownBy(() -> waiving.readReply(changed, TELNET)).isInstanceOf(PacketDroppedException.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ACCESS_REQUEST", "ACCOUNTING_REQUEST", "COA_REQUEST"})
    void noChangedOrShortenedPacketIsRead(PacketCode code) throws PacketDroppedException {
        Packet packet = Packets.packet(
                code,
                Attribute.of(AttributeType.USER_NAME, "a"),
                new Attribute(9, 1, new byte[3]),
                Packets.hex(AttributeType.TUNNEL_PASSWORD, "0170"));
        byte[] sound = strict.writeRequest(packet, 7);

        assertThat(sound[PacketCodec.HEADER]).isEqualTo((byte) (code == PacketCode.ACCOUNTING_REQUEST ? 1 : 80));
        assertThat(strict.readRequest(Arrays.copyOf(sound, sound.length + 9))).isEqualTo(packet);
        for (int bit = 0; bit < sound.length * 8; bit++) {
            byte[] changed = sound.clone();
            changed[bit / 8] ^= (byte) (1 << bit % 8);
            byte[] shortened = Arrays.copyOf(sound, bit / 8);
            assertThatThrownBy(() -> strict.readRequest(changed)).isInstanceOf(PacketDroppedException.class);
            assertDropped(() -> strict.readRequest(shortened), RadiusDropCause.MALFORMED);
        }
    }

    /** RFC 2548 section 2.4.2 and RFC 2868 section 3.5. A key's salt comes first, a password's after its tag. */
    @Test
    void saltsDifferAndHaveTheirHighBit() {
        AttributeEncryption encryption =
                new AttributeEncryption(Packets.SECRET.getBytes(UTF_8), new Random(1), RadiusDictionary.standard());
        Attribute key = new Attribute(AttributeType.MICROSOFT, AttributeType.MS_MPPE_SEND_KEY, new byte[16]);
        Attribute password = Packets.hex(AttributeType.TUNNEL_PASSWORD, "0170");
        List<Short> salts = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            salts.add(ByteBuffer.wrap(encryption.hide(key, new byte[16])).getShort(0));
            salts.add(ByteBuffer.wrap(encryption.hide(password, new byte[16])).getShort(1));
        }

        assertThat(salts).doesNotHaveDuplicates().allMatch(salt -> (salt & 0x8000) != 0);
    }

    @Test
    void aPacketHasUpTo4096Octets() {
        List<Attribute> attributes =
                new ArrayList<>(Collections.nCopies(15, Attribute.of(AttributeType.CLASS, new byte[253])));
        attributes.add(Attribute.of(AttributeType.CLASS, new byte[231]));
        assertThat(strict.writeRequest(new Packet(PacketCode.ACCESS_REQUEST, attributes), 0))
                .hasSize(4096);

        attributes.set(15, Attribute.of(AttributeType.CLASS, new byte[232]));
        assertThatThrownBy(() -> strict.writeRequest(new Packet(PacketCode.ACCESS_REQUEST, attributes), 0))
                .hasMessageContaining("4096");
    }

    private static void assertDropped(ThrowingCallable read, RadiusDropCause kind) {
        assertThatThrownBy(read)
                .isInstanceOfSatisfying(
                        PacketDroppedException.class,
                        dropped -> assertThat(dropped.kind).isEqualTo(kind));
    }
}
