package org.diameterjca.benchmarks;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.core.testing.HexMessages;

/**
 * Usage: {@code Overload PORT RATE SECONDS HOST}. Offers logins at a fixed rate with no regard for the answers, and a
 * DWR each second on the same connection. Then it sends one login at a time, until one is answered as quickly as ever.
 */
public final class Overload {
    private static final long SECOND = 1_000_000_000L;
    private static final long IN_TIME = 2 * SECOND;
    private static final long NORMAL = SECOND / 20;

    private final String host;
    private final int firstId = (int) System.nanoTime();
    private final Map<Integer, Long> sentAt = new ConcurrentHashMap<>();
    private final Map<Integer, Long> results = new HashMap<>();
    private final List<Long> goodLatencies = new ArrayList<>();
    private final Semaphore answers = new Semaphore(0);
    private long slowestWatchdog;
    private long lastLatency;
    private int lastId;

    private Overload(String host) {
        this.host = host;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]))) {
            socket.setTcpNoDelay(true);
            new Overload(args[3]).run(socket, Integer.parseInt(args[1]), Integer.parseInt(args[2]));
        }
    }

    private void run(Socket socket, int rate, int seconds) throws IOException, InterruptedException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        OutputStream out = socket.getOutputStream();
        out.write(HexMessages.bytes(HexMessages.cer(host)));
        read(in);
        Traffic.daemon(() -> count(in));
        long start = System.nanoTime();
        for (long sent = 0; sent < (long) rate * seconds; sent++) {
            LockSupport.parkNanos(start + sent * SECOND / rate - System.nanoTime());
            sendLogin(out);
            if (sent % rate == 0) {
                sentAt.put(++lastId, System.nanoTime());
                out.write(HexMessages.bytes(HexMessages.dwr(host, lastId)));
            }
        }
        long end = System.nanoTime();
        boolean answered = answers.tryAcquire(lastId, 30, TimeUnit.SECONDS);
        long good = goodLatencies.stream().filter(nanos -> nanos <= IN_TIME).count();
        long busy = results.getOrDefault(3004, 0L);
        long other = results.values().stream().mapToLong(Long::longValue).sum() - busy - goodLatencies.size();
        double p99 = Traffic.percentile(goodLatencies, 0.99) / 1000;
        do {
            sendLogin(out);
        } while (answers.tryAcquire(30, TimeUnit.SECONDS)
                && lastLatency > NORMAL
                && System.nanoTime() - end < 30 * SECOND);
        System.out.printf(
                Locale.ROOT,
                "good/s=%.1f p99_ms=%.0f busy=%d other=%d lost=%d slowest_dwa_ms=%.1f recovery_ms=%d%n",
                (double) good / seconds,
                p99,
                busy,
                other,
                answered ? 0 : sentAt.size(),
                slowestWatchdog / 1e6,
                (System.nanoTime() - end) / 1_000_000);
    }

    private void sendLogin(OutputStream out) throws IOException {
        Request login = Traffic.login()
                .destinationRealm("example.net")
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .sessionId(host + ";" + firstId + ";" + ++lastId)
                .originHost(host)
                .build();
        sentAt.put(lastId, System.nanoTime());
        out.write(login.withDefaults(Traffic.NAS)
                .withIds(lastId, firstId + lastId)
                .encode());
    }

    /** The semaphore publishes what it has counted. It ends when the socket is closed. */
    private void count(DataInputStream in) {
        try {
            while (true) {
                Message answer = read(in);
                int result = answer.get(Avps.RESULT_CODE).code();
                lastLatency = System.nanoTime() - Objects.requireNonNull(sentAt.remove(answer.hopByHopId()));
                if (answer.commandCode() == HexMessages.DWR) {
                    slowestWatchdog = Math.max(slowestWatchdog, lastLatency);
                } else {
                    results.merge(result, 1L, Long::sum);
                    if (result == 2001) {
                        goodLatencies.add(lastLatency);
                    }
                }
                answers.release();
            }
        } catch (IOException closed) {
            answers.drainPermits();
        }
    }

    private static Message read(DataInputStream in) throws IOException {
        int first = in.readInt();
        byte[] octets = ByteBuffer.allocate(first & 0xffffff).putInt(first).array();
        in.readFully(octets, Integer.BYTES, octets.length - Integer.BYTES);
        return Message.decode(octets);
    }
}
