package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.diameterjca.sample.users.Digests;

/** A RADIUS client that sends any octets as attributes. It shares no code with the gateway. */
final class RawRadius {
    private static final HexFormat HEX = HexFormat.of();
    private static final byte[] SECRET = FreeRadius.SECRET.getBytes(UTF_8);
    private static final int BLOCK = 16;
    private static final int HEADER = 20;

    /** Sends a request to a port, and returns the reply, or nothing if none came. */
    interface Wire {
        byte[] exchange(int port, byte[] request) throws IOException;
    }

    private final byte[] authenticator = new byte[BLOCK];
    private final Wire wire;

    /** Two servers get the same authenticator from one client, so unsalted encryption gives the same octets. */
    RawRadius(Random random) {
        this(random, udp(10_000));
    }

    RawRadius(Random random, Wire wire) {
        this.wire = wire;
        random.nextBytes(authenticator);
    }

    /** An attribute as its type, "=" and its value in hexadecimal. */
    static String text(int type, String value) {
        return type + "=" + HEX.formatHex(value.getBytes(UTF_8));
    }

    /** The reply's code, and then its attributes in the form of {@link #text}. It is empty if no reply came. */
    List<String> login(int port, List<String> attributes) throws Exception {
        byte[] packet = packet(
                1,
                authenticator,
                Stream.concat(attributes.stream(), Stream.of("80=" + "00".repeat(BLOCK)))
                        .toList());
        Mac hmac = Mac.getInstance("HmacMD5");
        hmac.init(new SecretKeySpec(SECRET, "HmacMD5"));
        System.arraycopy(hmac.doFinal(packet), 0, packet, packet.length - BLOCK, BLOCK);
        return exchange(port, packet);
    }

    List<String> record(int port, List<String> attributes) throws Exception {
        byte[] packet = packet(4, new byte[BLOCK], attributes);
        System.arraycopy(md5(packet, SECRET), 0, packet, 4, BLOCK);
        return exchange(port, packet);
    }

    private byte[] packet(int code, byte[] vector, List<String> attributes) {
        ByteBuffer packet = ByteBuffer.allocate(4096)
                .put((byte) code)
                .put(authenticator[0])
                .putShort((short) 0)
                .put(vector);
        for (String attribute : attributes) {
            int type = Integer.parseInt(attribute.substring(0, attribute.indexOf('=')));
            byte[] value = HEX.parseHex(attribute.substring(attribute.indexOf('=') + 1));
            if (type == 2) {
                value = mask(
                        Arrays.copyOf(value, Math.max(1, (value.length + BLOCK - 1) / BLOCK) * BLOCK), vector, true);
            }
            packet.put((byte) type).put((byte) (2 + value.length)).put(value);
        }
        return Arrays.copyOf(packet.putShort(2, (short) packet.position()).array(), packet.position());
    }

    /** RFC 2865 section 5.2. */
    private static byte[] mask(byte[] input, byte[] vector, boolean encryption) {
        byte[] output = input.clone();
        byte[] seed = vector;
        for (int at = 0; at < input.length; at += BLOCK) {
            byte[] mask = md5(SECRET, seed);
            for (int i = 0; i < BLOCK; i++) {
                output[at + i] ^= mask[i];
            }
            seed = Arrays.copyOfRange(encryption ? output : input, at, at + BLOCK);
        }
        return output;
    }

    /** The attribute with its last salt and block decrypted (RFC 2868 section 3.5). */
    String withoutSalt(String attribute) {
        int salt = attribute.length() - 2 * (2 + BLOCK);
        byte[] vector = HEX.parseHex(HEX.formatHex(authenticator) + attribute.substring(salt, salt + 4));
        byte[] plain = mask(HEX.parseHex(attribute.substring(salt + 4)), vector, false);
        return attribute.substring(0, salt) + HEX.formatHex(plain, 1, 1 + Math.min(BLOCK - 1, plain[0] & 0xff));
    }

    private static byte[] md5(byte[] first, byte[] second) {
        MessageDigest md5 = Digests.of("MD5");
        md5.update(first);
        return md5.digest(second);
    }

    static Wire udp(int timeoutMillis) {
        return (port, request) -> {
            DatagramPacket reply = new DatagramPacket(new byte[4096], 4096);
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                socket.setSoTimeout(timeoutMillis);
                socket.send(new DatagramPacket(request, request.length, InetAddress.getLoopbackAddress(), port));
                socket.receive(reply);
            } catch (SocketTimeoutException silence) {
                return new byte[0];
            }
            return Arrays.copyOf(reply.getData(), reply.getLength());
        };
    }

    private List<String> exchange(int port, byte[] request) throws IOException {
        byte[] octets = wire.exchange(port, request);
        if (octets.length == 0) {
            return List.of();
        }
        List<String> parts = new ArrayList<>(List.of("code " + octets[0]));
        for (int at = HEADER; at < octets.length; at += Math.max(2, octets[at + 1] & 0xff)) {
            parts.add((octets[at] & 0xff) + "="
                    + HEX.formatHex(octets, at + 2, at + Math.max(2, octets[at + 1] & 0xff)));
        }
        return parts;
    }
}
