package org.diameterjca.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Orders and losses that are hard to get from a real network. tshark is the judge in the interoperability tests. */
public class CaptureTest {
    private static final int SYN = 0x02;

    private final Random random = new Random(5);
    private final List<Message> messages = IntStream.range(0, 6)
            .mapToObj(i -> (Message) Request.builder(1, 265)
                    .add(Avps.USER_NAME, "u".repeat(1 + 40 * i))
                    .build()
                    .withIds(i, i))
            .toList();
    private final byte[] stream = join(messages.stream().map(Message::encode).toList());
    private final List<byte[]> found = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();

    /** For the tests of all parsers. */
    public static List<byte[]> samples() {
        CaptureTest test = new CaptureTest();
        return List.of(
                pcap(test.shuffledSegments()), pcapng(test.shuffledChunks(true)), pcapng(test.shuffledChunks(false)));
    }

    private static byte[] join(List<byte[]> parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        parts.forEach(all::writeBytes);
        return all.toByteArray();
    }

    private static byte[] ip(int protocol, int host, int fragment, byte[] payload) {
        return ByteBuffer.allocate(20 + payload.length)
                .putInt(0x45000000 + 20 + payload.length)
                .putInt(fragment)
                .putInt(protocol << 16)
                .putInt(0xc0000200 + host)
                .putInt(0xc0000209)
                .put(payload)
                .array();
    }

    private static byte[] tcp(int port, int sequence, int flags, byte[] data) {
        return ip(
                6,
                1,
                0,
                ByteBuffer.allocate(20 + data.length)
                        .putInt((40_000 << 16) + port)
                        .putInt(sequence)
                        .putInt(0)
                        .putInt(0x50000000 + (flags << 16))
                        .putInt(0)
                        .put(data)
                        .array());
    }

    private byte[] segment(int origin, int from, int to) {
        return tcp(4000, origin + from, 0, Arrays.copyOfRange(stream, from, Math.min(to, stream.length)));
    }

    private static byte[] pcap(List<byte[]> packets) {
        List<byte[]> parts = new ArrayList<>(
                List.of(HexFormat.of().parseHex("a1b2c3d400020004" + "0".repeat(16) + "0000ffff00000065")));
        packets.forEach(packet -> parts.add(ByteBuffer.allocate(16 + packet.length)
                .putLong(0)
                .putInt(packet.length)
                .putInt(packet.length)
                .put(packet)
                .array()));
        return join(parts);
    }

    /** Big-endian, with ticks of 2^-10 seconds; simple and enhanced packet blocks in turn. */
    private static byte[] pcapng(List<byte[]> packets) {
        List<byte[]> parts = new ArrayList<>(List.of(
                block(0x0a0d0d0a, "1a2b3c4d00010000ffffffffffffffff", new byte[0]),
                block(1, "006500000000ffff000900018a000000", new byte[0])));
        for (byte[] packet : packets) {
            String length = HexFormat.of().toHexDigits(packet.length);
            parts.add(
                    parts.size() % 2 == 0
                            ? block(3, length, packet)
                            : block(6, "000000000000000000000600" + length + length, packet));
        }
        return join(parts);
    }

    private static byte[] block(int type, String fields, byte[] packet) {
        int length = 12 + fields.length() / 2 + Octets.padded(packet.length);
        return ByteBuffer.allocate(length)
                .putInt(type)
                .putInt(length)
                .put(HexFormat.of().parseHex(fields))
                .put(packet)
                .putInt(length - 4, length)
                .array();
    }

    private List<Place> read(byte[] file) throws IOException {
        found.clear();
        problems.clear();
        List<Place> places = new ArrayList<>();
        Findings findings = new Findings() {
            @Override
            public void message(Place place, byte[] octets) {
                found.add(octets);
                places.add(place);
            }

            @Override
            public void problem(Place place, String text) {
                problems.add("frame " + place.frame() + ": " + text);
            }
        };
        new Capture(findings, Set.of()).read(new BufferedInputStream(new ByteArrayInputStream(file)));
        return places;
    }

    private List<Integer> foundNumbers() {
        List<Message> decoded = found.stream().map(Message::decode).toList();
        assertThat(messages).containsAll(decoded);
        return decoded.stream().map(Message::hopByHopId).toList();
    }

    private List<byte[]> shuffledSegments() {
        int origin = -random.nextInt(stream.length); // so that the numbers wrap
        List<byte[]> packets = new ArrayList<>();
        for (int at = 0; at < stream.length; ) {
            int next = at + 1 + random.nextInt(150);
            packets.add(segment(origin, at, next));
            if (random.nextInt(3) == 0) {
                packets.add(segment(origin, random.nextInt(at + 1), next + random.nextInt(50)));
            }
            at = next;
        }
        Collections.shuffle(packets, random);
        packets.add(0, tcp(4000, origin - 1, SYN, new byte[0]));
        return packets;
    }

    @Test
    void tcpInAnyOrderAndWithOverlapsGivesEachMessageOnce() throws IOException {
        for (int i = 0; i < 300; i++) {
            read(i % 2 == 0 ? pcap(shuffledSegments()) : pcapng(shuffledSegments()));
            assertThat(foundNumbers()).containsExactly(0, 1, 2, 3, 4, 5);
            assertThat(problems).isEmpty();
        }
    }

    @Test
    void aCaptureMayBeginAnywhereInAMessage() throws IOException {
        for (int from = 1; from < messages.get(0).length(); from++) {
            read(pcap(List.of(segment(7, from, 100), segment(7, 100, stream.length))));
            assertThat(foundNumbers()).containsExactly(1, 2, 3, 4, 5);
            assertThat(problems)
                    .singleElement()
                    .asString()
                    .endsWith((56 - from) + " octets before this message are not a complete message");
        }
    }

    @Test
    void aLostOrCutSegmentIsNamedAndCostsOnlyItsMessage() throws IOException {
        read(pcap(List.of(segment(0, 0, 100), segment(0, 110, stream.length - 4))));
        assertThat(foundNumbers()).containsExactly(0, 2, 3, 4);
        assertThat(problems)
                .contains(
                        "frame 2: 10 octets before this segment are not in the capture",
                        "frame 2: the last 252 octets of the stream are not a complete message");
        read(pcap(List.of(Arrays.copyOf(segment(0, 0, 152), 140), segment(0, 152, stream.length))));
        assertThat(foundNumbers()).containsExactly(0, 2, 3, 4, 5);
        assertThat(problems).containsExactly("frame 1: 52 octets were cut off by the capture's snapshot length");
    }

    @Test
    void aNewConnectionOnTheSamePortsStartsAfresh() throws IOException {
        List<Place> places = read(pcapng(List.of(
                segment(9000, 0, 56), segment(9000, 56, 152), tcp(4000, 4, SYN, new byte[0]), segment(5, 0, 56))));
        assertThat(foundNumbers()).containsExactly(0, 1, 0);
        assertThat(places.get(2)).hasToString("frame 4 1970-01-01T00:00:01.500Z tcp 192.0.2.1:40000 > 192.0.2.9:4000");
    }

    @Test
    void otherTrafficIsPassedOverInSilence() throws IOException {
        byte[] noise = new byte[60_000];
        random.nextBytes(noise);
        read(pcap(List.of(tcp(443, 0, 0, noise), tcp(443, 70_000, 0, noise), ip(17, 1, 0, stream))));
        assertThat(found).isEmpty();
        assertThat(problems).isEmpty();
    }

    private List<byte[]> shuffledChunks(boolean interleaved) {
        List<byte[]> chunks = new ArrayList<>();
        int sequence = -3;
        for (Message message : messages) {
            for (int at = 0; at < message.length(); at += 70) {
                byte[] data = Arrays.copyOfRange(message.encode(), at, Math.min(at + 70, message.length()));
                int length = (interleaved ? 20 : 16) + data.length;
                int flags = (at == 0 ? 2 : 0) + (at + 70 >= message.length() ? 1 : 0);
                ByteBuffer chunk = ByteBuffer.allocate(Octets.padded(length))
                        .putInt((interleaved ? 64 << 24 : 0) + (flags << 16) + length)
                        .putInt(sequence++)
                        .putInt(0);
                if (interleaved) {
                    chunk.putInt(message.hopByHopId());
                }
                chunks.addAll(Collections.nCopies(
                        1 + random.nextInt(2),
                        chunk.putInt(interleaved && at > 0 ? at / 70 : 46)
                                .put(data)
                                .array()));
            }
        }
        Collections.shuffle(chunks, random);
        List<byte[]> packets = new ArrayList<>();
        for (int i = 0; i < chunks.size(); i += 3) {
            byte[] sctp = join(List.of(
                    HexFormat.of().parseHex("9c400fa00000002a00000000"),
                    join(chunks.subList(i, Math.min(i + 3, chunks.size())))));
            if (random.nextBoolean()) {
                packets.add(ip(132, 1 + random.nextInt(2), 0, sctp));
            } else {
                packets.add(ip(132, 1, (i << 16) + 2, Arrays.copyOfRange(sctp, 16, sctp.length)));
                packets.add(ip(132, 1, (i << 16) + 0x2000, Arrays.copyOf(sctp, 16)));
            }
        }
        return packets;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sctpInAnyOrderAndOnAnyPathGivesEachMessageOnce(boolean interleaved) throws IOException {
        for (int i = 0; i < 200; i++) {
            read(pcap(shuffledChunks(interleaved)));
            assertThat(foundNumbers()).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5);
            assertThat(problems).isEmpty();
        }
        read(pcap(shuffledChunks(interleaved).subList(0, 5)));
        assertThat(problems).singleElement().asString().endsWith("fragments of a message are not in the capture");
    }

    @Test
    void anyPiecesInAnyOrderGiveNoException() {
        for (int i = 0; i < 2000; i++) {
            Fragments fragments = new Fragments();
            for (int piece = 0; piece < 30; piece++) {
                int position = random.nextInt(8);
                fragments.add(
                        position,
                        position + random.nextInt(3),
                        random.nextInt(4) == 0,
                        random.nextInt(4) == 0,
                        ByteBuffer.allocate(1));
            }
            assertThat(fragments.held()).isNotNegative();
        }
    }

    @Test
    void anyDamageGivesFindingsOrAnIoException() {
        int refused = 0;
        for (int i = 0; i < 6000; i++) {
            List<byte[]> packets = i % 3 == 0 ? shuffledSegments() : shuffledChunks(i % 3 == 1);
            for (byte[] packet : packets) {
                packet[random.nextInt(Math.min(packet.length, 60))] =
                        (byte) (random.nextBoolean() ? random.nextInt() : 0x60);
            }
            byte[] file = i % 2 == 0 ? pcap(packets) : pcapng(packets);
            file[4 + random.nextInt(120)] = (byte) random.nextInt();
            try {
                read(file);
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("after frame");
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 5000);
    }
}
