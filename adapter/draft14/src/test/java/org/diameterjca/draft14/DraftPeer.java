package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A peer that knows only draft-calhoun-diameter-14, and shares no code with the stack. It checks all that it reads. */
public final class DraftPeer implements AutoCloseable {
    public static final String SECRET = "testing123";
    private static final AtomicLong NONCES = new AtomicLong();

    /** A connection that carries whole messages. */
    public interface Wire {
        void write(byte[] octets) throws IOException;

        /** Empty if nothing comes. */
        byte[] read() throws IOException;

        void close() throws IOException;
    }

    private final Wire wire;
    private final String name;
    private InstantSource clock;
    private int keyId = 1;
    private String secret = SECRET;
    private int lastIdentifier;
    private String lastRead = "";

    public DraftPeer(Wire wire, String name, InstantSource clock) {
        this.wire = wire;
        this.name = name;
        this.clock = clock;
    }

    public static DraftPeer on(Socket socket, String name) throws IOException {
        socket.setSoTimeout(20_000);
        return new DraftPeer(
                new Wire() {
                    @Override
                    public void write(byte[] octets) throws IOException {
                        socket.getOutputStream().write(octets);
                    }

                    @Override
                    public byte[] read() throws IOException {
                        byte[] start = socket.getInputStream().readNBytes(4);
                        return start.length == 0
                                ? start
                                : bytes(hex(start)
                                        + hex(socket.getInputStream()
                                                .readNBytes(
                                                        (ByteBuffer.wrap(start).getInt() & 0xffff) - 4)));
                    }

                    @Override
                    public void close() throws IOException {
                        socket.close();
                    }
                },
                name,
                InstantSource.system());
    }

    /** An empty secret means no hop-by-hop security. */
    public DraftPeer key(int id, String text) {
        keyId = id;
        secret = text;
        return this;
    }

    public DraftPeer shiftClock(Duration by) {
        clock = InstantSource.offset(clock, by);
        return this;
    }

    public int timestamp() {
        return (int) (clock.instant().getEpochSecond() + 2_208_988_800L);
    }

    public String dri(int... extensions) {
        return message(
                ++lastIdentifier,
                257,
                data(257, "7f000001")
                        + DraftPacket.avp(266, 0, "41636d65")
                        + IntStream.of(extensions)
                                .mapToObj(id -> number(258, id))
                                .collect(Collectors.joining()));
    }

    /** Exchanges DRIs, and returns the other side's. */
    public DraftPacket greet(int... extensions) {
        DraftPacket dri = write(dri(extensions)).read();
        assertThat(dri.command()).isEqualTo(257);
        return dri;
    }

    /** A Nonce, and the AVPs in an Encrypted-Payload. */
    public String hidden(String avps) {
        String nonce = nonce();
        String padded = avps + "00".repeat(-avps.length() / 2 & 15);
        return data(261, nonce)
                + data(260, "00000001%08x%04x".formatted(keyId, avps.length() / 2) + mask(nonce, padded, true));
    }

    public String login(String session, String user, String password) {
        String avp = text(2, password);
        return text(263, session) + text(1, user) + (secret.isEmpty() ? avp : hidden(avp));
    }

    /** With our Host-Name, and sealed. */
    public String message(int identifier, int command, String avps) {
        return seal(identifier, number(256, command) + text(264, name) + avps);
    }

    public String seal(int identifier, String avps) {
        if (secret.isEmpty()) {
            return DraftPacket.frame(identifier, avps);
        }
        boolean hasNonce = avps.contains("0000010500180001");
        String covered = avps + number(262, timestamp()) + (hasNonce ? "" : data(261, nonce()));
        return DraftPacket.frame(identifier, covered + integrityCheck(identifier, covered));
    }

    public DraftPeer write(String octets) {
        try {
            wire.write(bytes(octets));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return this;
    }

    public DraftPeer send(int command, String avps) {
        return write(message(++lastIdentifier, command, avps));
    }

    public DraftPacket ask(int command, String avps) {
        DraftPacket answer = send(command, avps).read();
        assertThat(answer.identifier()).isEqualTo(lastIdentifier);
        return answer;
    }

    /** With the request's Session-Id and Proxy-State, and its sender as Destination-NAI. */
    public DraftPeer answer(DraftPacket request, int command, int result, String avps) {
        return write(message(
                request.identifier(),
                command,
                number(268, result) + request.copy(263, 33) + text(269, request.text(264)) + avps));
    }

    public DraftPacket read() {
        return poll().orElseThrow(() -> new AssertionError("Nothing came to " + name));
    }

    /** The last message's octets. */
    public String lastRead() {
        return lastRead;
    }

    public Optional<DraftPacket> poll() {
        try {
            lastRead = hex(wire.read());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return lastRead.isEmpty() ? Optional.empty() : Optional.of(open(lastRead));
    }

    private DraftPacket open(String frame) {
        int identifier = HexFormat.fromHexDigits(frame, 8, 16);
        assertThat(frame).isEqualTo(DraftPacket.frame(identifier, frame.substring(16)));
        if (!secret.isEmpty()) {
            assertThat(frame).endsWith(integrityCheck(identifier, frame.substring(16, frame.length() - 56)));
        }
        List<DraftPacket.Item> items = new ArrayList<>();
        String nonce = "";
        for (DraftPacket.Item item : DraftPacket.parse(frame.substring(16), false)) {
            nonce = item.vendor() == 0 && item.code() == 261 ? item.data() : nonce;
            if (item.vendor() == 0 && item.code() == 260) {
                assertThat(item.data()).startsWith("00000001%08x".formatted(keyId));
                int length = HexFormat.fromHexDigits(item.data(), 16, 20);
                items.addAll(DraftPacket.parse(
                        mask(nonce, item.data().substring(20), false).substring(0, 2 * length), true));
            } else {
                items.add(item);
            }
        }
        assertThat(nonce).hasSize(secret.isEmpty() ? 0 : 32);
        return new DraftPacket(identifier, items);
    }

    private static String nonce() {
        return "%016x%016x".formatted(ProcessHandle.current().pid(), NONCES.incrementAndGet());
    }

    private String integrityCheck(int identifier, String covered) {
        try {
            Mac mac = Mac.getInstance("HmacMD5");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacMD5"));
            String digest = hex(mac.doFinal(bytes("fe010000%08x".formatted(identifier) + covered)));
            return data(259, "00000001%08x".formatted(keyId) + digest.substring(0, 24));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private String mask(String nonce, String blocks, boolean encrypting) {
        StringBuilder output = new StringBuilder();
        String key = hex(secret.getBytes(UTF_8));
        String seed = nonce + key;
        for (int at = 0; at < blocks.length(); at += 32) {
            String block = blocks.substring(at, at + 32);
            String masked = "%032x".formatted(new BigInteger(block, 16).xor(md5(seed)));
            output.append(masked);
            seed = key + (encrypting ? masked : block);
        }
        return output.toString();
    }

    private static BigInteger md5(String octets) {
        try {
            return new BigInteger(1, MessageDigest.getInstance("MD5").digest(bytes(octets)));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() throws IOException {
        wire.close();
    }
}
