package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.P;
import static org.diameterjca.draft14.DraftPacket.V;
import static org.diameterjca.draft14.DraftPacket.avp;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.tagged;
import static org.diameterjca.draft14.DraftPacket.text;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.draft14.translation.EnvelopeAvps;
import org.diameterjca.draft14.translation.MessageReader;
import org.diameterjca.draft14.translation.MessageWriter;
import org.diameterjca.draft14.translation.NaiMapping;
import org.diameterjca.draft14.translation.Rfc6733Messages;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftFrameDecoder;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.HopSecurity;
import org.diameterjca.draft14.wire.MessageRejectException;

/** Seeded. Any exception but the two that are declared fails a property. */
class DecoderPropertiesTest {
    private static final int[] COMMANDS = {
        257, 259, 260, 261, 265, 266, 267, 268, 269, 270, 271, 272, 273, 274, 275, 276
    };
    private static final int[] CODES = {
        1, 2, 3, 4, 27, 32, 33, 42, 49, 52, 64, 65, 67, 256, 257, 258, 260, 261, 263, 264, 268, 269, 277, 278, 279, 401,
        402, 480, 482, 485, 999
    };
    private final NaiMapping names = new NaiMapping(new NaiMapping.Name("aaa.example.com", "example.com"), () -> 0);

    private static byte[] someData(Random random) {
        if (random.nextInt(3) == 0) {
            List<String> texts = List.of(
                    "",
                    "@",
                    ".",
                    "a@",
                    "@b",
                    "a b",
                    "é",
                    "nas@example.net",
                    DraftSimulation.ALICE,
                    "hex;ff",
                    "x".repeat(300));
            return texts.get(random.nextInt(texts.size())).getBytes(UTF_8);
        }
        byte[] data = new byte[random.nextBoolean() ? 4 : random.nextInt(20)];
        random.nextBytes(data);
        return data.length == 4 && random.nextBoolean() ? new byte[] {0, 0, 0, (byte) random.nextInt(20)} : data;
    }

    private static String someAvps(Random random) {
        StringBuilder avps = new StringBuilder();
        for (int i = random.nextInt(7); i > 0; i--) {
            int code = CODES[random.nextInt(CODES.length)];
            String data = hex(someData(random));
            avps.append(
                    switch (random.nextInt(8)) {
                        case 0, 1 -> tagged(random.nextInt(2), code, data);
                        case 2 ->
                            avp(
                                    1400 + random.nextInt(6),
                                    V,
                                    "00007ed9" + (random.nextBoolean() ? data : HexMessages.avp(code, 0x40, data)));
                        default -> avp(code, random.nextInt(2) | (random.nextInt(2) * P), data);
                    });
        }
        return avps.toString();
    }

    @Property(seed = "14", tries = 3000)
    void damagedOctetsGiveAMessageOrATypedError(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] octets = bytes(VectorsTest.DRI + VectorsTest.AAR);
        for (int i = random.nextInt(4); i >= 0; i--) {
            octets[random.nextInt(octets.length)] = (byte) random.nextInt(256);
        }
        DraftFrameDecoder framer = new DraftFrameDecoder(MemoryBudget.forLargeMessages());
        HopSecurity protection = VectorsTest.protection("2030-01-01T00:00:00Z", 0);
        try {
            for (ByteBuffer input = ByteBuffer.wrap(octets); input.hasRemaining(); ) {
                byte[] frame = framer.next(input);
                if (frame != null) {
                    DraftMessage message = DraftMessage.decode(frame);
                    protection.unseal(message);
                    protection.verify(message, frame);
                    // Nothing covers the flags and length of the ICV itself, or the message's length.
                    assertThat(VectorsTest.DRI + VectorsTest.AAR)
                            .contains(hex(frame).substring(8, 2 * (message.encode().length - 28)));
                }
            }
        } catch (BadMessageException | MessageRejectException typed) {
            assertThat(typed).hasMessageMatching(".+");
        }
    }

    /** An exception on the virtual loop comes out of the peer's write. */
    @Property(seed = "14", tries = 150)
    void noMessageHarmsARelayOrAServer(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        DraftSimulation world = new DraftSimulation();
        world.expectDials(1);
        world.server("duplicateCacheSize=0 maxSessions=10" + DraftSimulation.peer("far.example.org", 1)
                + DraftSimulation.route("example.org", "relay", "far"));
        DraftPeer far = world.acceptAndGreet("far.example.org", 1, 1, 3, 4, 5);
        DraftPeer nas = world.nas();
        DraftPeer cerHandler =
                world.connect("new.example.net", DraftSimulation.PORT).send(257, someAvps(random));
        assertThat(cerHandler.read().command()).isIn(257, 259);
        for (int i = 0; i < 40; i++) {
            int command = COMMANDS[1 + random.nextInt(COMMANDS.length - 1)];
            nas.send(
                    command,
                    someAvps(random)
                            + text(263, "s")
                            + text(1, random.nextBoolean() ? DraftSimulation.ALICE : "bob@example.org"));
            for (Optional<DraftPacket> onward = far.poll(); onward.isPresent(); onward = far.poll()) {
                int answer = random.nextBoolean() ? onward.get().number(256) + 1 : 259;
                if (DraftCommand.ofRequest(onward.get().number(256)).isPresent() && DraftCommand.isAnswer(answer)) {
                    far.write(far.message(
                            onward.get().identifier(),
                            answer,
                            someAvps(random)
                                    + number(268, random.nextInt(12))
                                    + onward.get().copy(33)));
                }
            }
            nas.poll();
        }
        while (nas.poll().isPresent()) {
            assertThat(world.isClosed(nas)).isFalse();
        }
        assertThat(nas.ask(265, nas.login("last", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Property(seed = "14", tries = 2000)
    void signedAvpsSurviveAHopInTheirOrder(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        List<Avp> avps = new ArrayList<>(List.of(
                Avps.ORIGIN_HOST.of("NAS.example.net"),
                Avps.ORIGIN_REALM.of("example.org"),
                Avps.DESTINATION_REALM.of("Example.com")));
        int[] codes = {
            1, 2, 3, 25, 33, 42, 64, 85, 258, 260, 274, 279, 281, 295, 363, 400, 401, 402, 462, 480, 483, 1403, 1404,
            1405
        };
        for (int i = random.nextInt(10); i > 0; i--) {
            int code = codes[random.nextInt(codes.length)];
            avps.add(Avp.of(
                    code,
                    code > 1000 || random.nextInt(9) == 0 ? EnvelopeAvps.VENDOR : 0,
                    random.nextBoolean(),
                    code == 1403 ? bytes(text(481, "x")) : someData(random)));
        }
        avps.replaceAll(avp ->
                Rfc6733Messages.avp((int) avp.code(), (int) avp.vendorId(), avp.isMandatory(), true, avp.data()));
        Collections.shuffle(avps, random);
        DraftCommand exchange = DraftCommand.values()[random.nextInt(6)];
        Request request = (Request) Rfc6733Messages.message(
                0xd0, exchange.commandCode(), random.nextInt(2) * 2 + 1, 7, random.nextInt(), avps);

        HopSecurity protection = VectorsTest.protection("2030-01-01T00:00:00Z", 0);
        byte[] frame = protection.seal(new DraftMessage(1, MessageWriter.request(names, request, exchange)));
        DraftMessage arrived = protection.unseal(DraftMessage.decode(frame));
        assertThat(hex(new MessageReader(names, arrived, exchange).request(7, 1).encode()))
                .isEqualTo(hex(request.encode()));
    }
}
