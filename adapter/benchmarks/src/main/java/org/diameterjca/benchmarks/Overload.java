package org.diameterjca.benchmarks;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.core.testing.HexMessages;

/**
 * Usage: {@code Overload PORT RATE SECONDS}. Offers logins at a fixed rate with no regard for the answers, and a DWR
 * each second on the same connection.
 */
public final class Overload {
    private static final long SECOND = 1_000_000_000L;

    private final Map<Integer, Long> results = new ConcurrentHashMap<>();
    private final Map<Integer, Long> watchdogs = new ConcurrentHashMap<>();
    private final AtomicLong slowestWatchdog = new AtomicLong();
    private final AtomicLong goodInTime = new AtomicLong();
    private volatile boolean sending = true;

    private Overload() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]))) {
            socket.setTcpNoDelay(true);
            new Overload().run(socket, Long.parseLong(args[1]), Long.parseLong(args[2]));
        }
    }

    private void run(Socket socket, long rate, long seconds) throws IOException, InterruptedException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        OutputStream out = socket.getOutputStream();
        out.write(HexMessages.bytes(HexMessages.cer("nas2.example.net")));
        read(in);
        CountDownLatch unanswered = new CountDownLatch((int) (rate * seconds + seconds));
        Traffic.daemon(() -> count(in, unanswered));
        long start = System.nanoTime();
        int firstId = (int) start;
        for (int sent = 0; sent < rate * seconds; sent++) {
            LockSupport.parkNanos(start + sent * SECOND / rate - System.nanoTime());
            Request login = Traffic.login()
                    .destinationRealm("example.net")
                    .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                    .sessionId(Traffic.sessionId(sent))
                    .build();
            out.write(login.withDefaults(Traffic.NAS)
                    .withIds(sent, firstId + sent)
                    .encode());
            if (sent % rate == 0) {
                watchdogs.put(sent, System.nanoTime());
                out.write(HexMessages.bytes(HexMessages.dwr("nas2.example.net", sent)));
            }
        }
        sending = false;
        long lost = unanswered.await(30, TimeUnit.SECONDS) ? 0 : unanswered.getCount();
        System.out.printf(
                Locale.ROOT,
                "good/s=%d busy=%d other=%d lost=%d slowest_dwa_ms=%.1f%n",
                goodInTime.get() / seconds,
                results.getOrDefault(3004, 0L),
                results.entrySet().stream()
                        .filter(each -> each.getKey() != 2001 && each.getKey() != 3004)
                        .mapToLong(Map.Entry::getValue)
                        .sum(),
                lost,
                slowestWatchdog.get() / 1e6);
    }

    private void count(DataInputStream in, CountDownLatch unanswered) {
        try {
            while (unanswered.getCount() > 0) {
                Message answer = read(in);
                int result = answer.get(Avps.RESULT_CODE).code();
                if (answer.commandCode() == HexMessages.DWR) {
                    slowestWatchdog.accumulateAndGet(
                            System.nanoTime() - watchdogs.getOrDefault(answer.hopByHopId(), 0L), Math::max);
                } else {
                    results.merge(result, 1L, Long::sum);
                    goodInTime.addAndGet(sending && result == 2001 ? 1 : 0);
                }
                unanswered.countDown();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Message read(DataInputStream in) throws IOException {
        int first = in.readInt();
        byte[] octets = ByteBuffer.allocate(first & 0xffffff).putInt(first).array();
        in.readFully(octets, Integer.BYTES, octets.length - Integer.BYTES);
        return Message.decode(octets);
    }
}
