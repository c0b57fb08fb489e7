import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Sends PAP logins to ports on loopback, which take turns, and prints for each how many a second were accepted. It
 * shares no code with the gateway. A lost, rejected or wrongly signed reply ends it with an exception.
 *
 * <p>Arguments: TURNS LOGINS USERS WINDOW PORT... User N is {@code userN@example.com}, with the password {@code
 * passwordN}. With {@code -Drecords=true} it sends Accounting-Starts in place of logins.
 */
public final class RadiusLoad {
    private static final byte[] SECRET = "testing123".getBytes(UTF_8);
    private static final int HEADER = 20;
    private static final boolean RECORDS = Boolean.getBoolean("records");

    /** Accounting-Response or Access-Accept. */
    private static final int GOOD_REPLY = RECORDS ? 5 : 2;

    private final MessageDigest md5 = MessageDigest.getInstance("MD5");
    private final Mac hmac = Mac.getInstance("HmacMD5");
    private final Random random = new Random();

    private RadiusLoad() throws GeneralSecurityException {
        hmac.init(new SecretKeySpec(SECRET, "HmacMD5"));
    }

    public static void main(String[] args) throws Exception {
        int[] numbers = Arrays.stream(args).mapToInt(Integer::parseInt).toArray();
        int turns = numbers[0];
        int logins = numbers[1];
        int[] ports = Arrays.copyOfRange(numbers, 4, numbers.length);
        // A timeout for each reply would cost more system calls than the reply, on cores that the server needs.
        long patience = 20_000 + (long) turns * logins * ports.length * (RECORDS ? 8 : 1) / 4;
        CompletableFuture.delayedExecutor(patience, TimeUnit.MILLISECONDS)
                .execute(Thread.currentThread()::interrupt);
        RadiusLoad load = new RadiusLoad();
        long[] nanos = new long[ports.length];
        for (int turn = 0; turn < turns; turn++) {
            for (int i = 0; i < ports.length; i++) {
                nanos[i] += load.time(ports[i], logins, numbers[2], numbers[3]);
            }
        }
        Arrays.stream(nanos).forEach(total -> System.out.println(Math.round(1e9 * turns * logins / total)));
    }

    /** Each identifier has its own queue of requests, all made before the clock starts. */
    private long time(int port, int logins, int users, int window) throws Exception {
        byte[][] requests = new byte[logins][];
        Arrays.setAll(requests, i -> RECORDS ? record(i % window, i % users) : request(i % window, i % users));
        int[] current = new int[window];
        Arrays.setAll(current, identifier -> identifier);
        try (DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)) {
            socket.connect(new InetSocketAddress("127.0.0.1", port));
            ByteBuffer buffer = ByteBuffer.allocateDirect(4096);
            long start = System.nanoTime();
            for (int first : current) {
                socket.write(buffer.clear().put(requests[first]).flip());
            }
            for (int done = 0; done < logins; done++) {
                byte[] reply = new byte[socket.read(buffer.clear())];
                buffer.get(0, reply);
                int identifier = reply[1] & 0xff;
                check(reply, requests[current[identifier]]);
                int next = current[identifier] += window;
                if (next < logins) {
                    socket.write(buffer.clear().put(requests[next]).flip());
                }
            }
            return System.nanoTime() - start;
        }
    }

    private byte[] request(int identifier, int user) {
        byte[] authenticator = new byte[16];
        random.nextBytes(authenticator);
        md5.update(SECRET);
        byte[] password = md5.digest(authenticator);
        byte[] clear = ("password" + user).getBytes(UTF_8);
        for (int i = 0; i < clear.length; i++) {
            password[i] ^= clear[i];
        }
        ByteBuffer packet = ByteBuffer.allocate(128);
        packet.put((byte) 1).put((byte) identifier).putShort((short) 0).put(authenticator);
        put(packet, 80, new byte[16]);
        put(packet, 1, ("user" + user + "@example.com").getBytes(UTF_8));
        put(packet, 2, password);
        put(packet, 4, new byte[] {127, 0, 0, 1});
        byte[] octets =
                Arrays.copyOf(packet.putShort(2, (short) packet.position()).array(), packet.position());
        System.arraycopy(hmac.doFinal(octets), 0, octets, HEADER + 2, 16);
        return octets;
    }

    private byte[] record(int identifier, int user) {
        ByteBuffer packet = ByteBuffer.allocate(128);
        packet.put((byte) 4).put((byte) identifier).position(HEADER);
        put(packet, 40, new byte[] {0, 0, 0, 1});
        put(packet, 44, Long.toHexString(random.nextLong()).getBytes(UTF_8));
        put(packet, 1, ("user" + user + "@example.com").getBytes(UTF_8));
        put(packet, 4, new byte[] {127, 0, 0, 1});
        byte[] octets =
                Arrays.copyOf(packet.putShort(2, (short) packet.position()).array(), packet.position());
        md5.update(octets);
        System.arraycopy(md5.digest(SECRET), 0, octets, 4, 16);
        return octets;
    }

    private static void put(ByteBuffer packet, int type, byte[] value) {
        packet.put((byte) type).put((byte) (value.length + 2)).put(value);
    }

    private void check(byte[] octets, byte[] request) {
        md5.update(octets, 0, 4);
        md5.update(request, 4, 16);
        md5.update(octets, HEADER, octets.length - HEADER);
        if (octets[0] != GOOD_REPLY || !Arrays.equals(md5.digest(SECRET), 0, 16, octets, 4, HEADER)) {
            throw new IllegalStateException("A reply with code " + octets[0] + " is not the valid one expected");
        }
    }
}
