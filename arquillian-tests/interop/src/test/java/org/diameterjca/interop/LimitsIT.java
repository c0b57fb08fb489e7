package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.draft14.DraftPacket;
import org.diameterjca.draft14.DraftPeer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The limits of docs/reference/limits.md, in a heap of 256 MiB. A well-behaved peer is served meanwhile. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class LimitsIT {
    private static final int LARGE = 1_000_000;
    private static final int BATCH = 500;
    private static final Avp STATELESS = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);

    private final List<Socket> sockets = new ArrayList<>();
    private PartnerProcess node;
    private int port;
    private TcpPeer wellBehaved;

    private void start(String settings) throws Exception {
        node = NodeMain.start(
                SmallHeapMain.class,
                "originHost=aaa.example.com originRealm=example.com acceptPeers=*.example.net "
                        + "listen=tcp://127.0.0.1:0 " + settings,
                "-XX:+ExitOnOutOfMemoryError");
        port = Integer.parseInt(node.take("port"));
        wellBehaved = peer("good");
    }

    @AfterEach
    void stop() throws IOException {
        closeSockets();
        node.close();
    }

    private void closeSockets() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private Socket connect() throws IOException {
        return connect(port);
    }

    private Socket connect(int to) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), to);
        sockets.add(socket);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout((int) TestNode.PATIENCE.toMillis());
        return socket;
    }

    private Socket admitted(String name) throws IOException {
        Socket socket = connect();
        Request cer = PeerMessages.complete(PeerMessages.cer().add(Avps.ORIGIN_HOST, name + ".example.net"));
        assertThat(on(socket).ask(cer)).isEqualTo(2001);
        return socket;
    }

    private TcpPeer peer(String name) throws IOException {
        return on(admitted(name));
    }

    private static TcpPeer on(Socket socket) throws IOException {
        return new TcpPeer(socket, new ArrayList<>());
    }

    private static Request login(String user, Avp... more) {
        Request.Builder login = PeerMessages.login().set(Avps.USER_NAME, user);
        Stream.of(more).forEach(login::add);
        return PeerMessages.complete(login);
    }

    private static Request loginOfSize(String user, int octets) {
        return login(user, Avps.CLASS.of(new byte[octets]));
    }

    private void assertOthersAreServed() throws IOException {
        assertThat(wellBehaved.ask(login(Partner.USER, STATELESS))).isEqualTo(2001);
    }

    private static void assertRefusal(Message answer, int code, String text) {
        assertThat(((Answer) answer).resultCode().code()).isEqualTo(code);
        assertThat(answer.get(Avps.ERROR_MESSAGE)).contains(text);
    }

    @Test
    void sizeAndNestingAreRefusedAndTinyAvpsAreServed() throws Exception {
        start("");
        Socket socket = admitted("odd");
        TcpPeer peer = on(socket);
        byte[] huge = loginOfSize("huge", 15 << 20).encode();
        socket.getOutputStream().write(huge, 0, 20);
        assertRefusal(peer.receive(), 5015, "over the limit of 1048576");
        assertOthersAreServed();
        socket.getOutputStream().write(huge, 20, huge.length - 20);

        peer.send(withEmptyAvps(284, true));
        assertRefusal(peer.receive(), 5004, "32");
        assertThat(peer.ask(withEmptyAvps(999_999, false))).isEqualTo(2001);
        assertOthersAreServed();
    }

    /** A login and 130,000 AVP headers, each after the last or inside it. */
    private static Request withEmptyAvps(int code, boolean nested) {
        byte[] login = login("many").encode();
        ByteBuffer octets = ByteBuffer.allocate(login.length + 8 * 130_000).put(login);
        while (octets.hasRemaining()) {
            int flagsAndLength = nested ? 0x40 << 24 | octets.remaining() : 8;
            octets.putInt(code).putInt(flagsAndLength);
        }
        return (Request)
                Message.decode(octets.putInt(0, 1 << 24 | octets.capacity()).array());
    }

    @Test
    void strangersWithUnfinishedMessagesAreRefusedAndTakeNoRoomFromPeers() throws Exception {
        start("");
        byte[] cer = PeerMessages.complete(PeerMessages.cer().add(Avps.CLASS, new byte[LARGE]))
                .encode();
        int refused = 0;
        for (int i = 0; i < 400; i++) {
            try {
                connect().getOutputStream().write(cer, 0, LARGE);
            } catch (SocketException closedByTheNode) {
                refused++;
            }
        }
        assertThat(node.take("WARNING: Refused the CER"))
                .contains("The memory for incoming large messages has no room");
        assertThat(wellBehaved.ask(loginOfSize(Partner.USER, LARGE)))
                .as("after %d resets", refused)
                .isEqualTo(2001);
        assertThat(peer("late").ask(login(Partner.USER))).isEqualTo(2001);
    }

    @Test
    void peersWithUnfinishedMessagesAreRefusedUntilTheyLeave() throws Exception {
        start("");
        byte[] login = loginOfSize("slow", LARGE).encode();
        Socket last = null;
        for (int i = 0; i < 400; i++) {
            last = admitted("slow" + i);
            last.getOutputStream().write(login, 0, LARGE);
        }
        assertRefusal(on(last).receive(), 3004, "The memory for incoming large messages has no room");
        assertOthersAreServed();
        last.getOutputStream().write(login, LARGE, login.length - LARGE);
        assertThat(on(last).ask(PeerMessages.dwr())).isEqualTo(2001);

        closeSockets();
        TcpPeer next = peer("next");
        int result = 3004;
        for (int tries = 0; tries < 500 && result == 3004; tries++) {
            result = next.ask(loginOfSize("next", LARGE));
        }
        assertThat(result).isEqualTo(2001);
    }

    @Test
    void connectionsPastTheLimitAreClosedWithABoundedLog() throws Exception {
        start("maxConnections=20 capabilitiesTimeout=5m");
        for (int i = 1; i < 20; i++) {
            admitted("nas" + i);
        }
        long start = System.nanoTime();
        for (int i = 0; i < 500; i++) {
            assertThat(connect().getInputStream().read()).isEqualTo(-1);
        }
        assertOthersAreServed();
        assertThat(node.take("WARNING: Refused a connection")).contains("maxConnections is reached");
        int periods = 2 + (int) Duration.ofNanos(System.nanoTime() - start).toSeconds() / 10;
        assertThat(node.all("WARNING: Refused a connection")).hasSizeLessThanOrEqualTo(100 * periods);
    }

    @Test
    void silentSocketsKeepNoPeerOut() throws Exception {
        start("maxConnections=20 capabilitiesTimeout=5m");
        for (int i = 0; i < 200; i++) {
            connect();
        }
        assertThat(node.take("WARNING: Closed the connection")).contains("has sent no CER");
        assertThat(peer("late").ask(login(Partner.USER, STATELESS))).isEqualTo(2001);
        assertOthersAreServed();
    }

    @Test
    void aStrangerThatNeverFinishesItsCerIsClosed() throws Exception {
        start("capabilitiesTimeout=2s");
        Socket stranger = connect();
        stranger.getOutputStream()
                .write(PeerMessages.complete(PeerMessages.cer()).encode(), 0, 30);
        assertOthersAreServed();
        assertThat(stranger.getInputStream().read()).isEqualTo(-1);
        assertThat(node.take("WARNING: Closed the connection")).contains("no CER came within 2s");
    }

    @Test
    void aPeerThatSendsAMessageOctetByOctetIsClosedByTheWatchdog() throws Exception {
        start("watchdogInterval=6s");
        Socket slow = admitted("slow");
        slow.setSoTimeout(100);
        byte[] login = loginOfSize("slow", 3000).encode();
        for (int sent = 0; isOpenAfter(slow, login[sent]); sent++) {
            assertOthersAreServed();
        }
        assertThat(node.take("WARNING: Peer slow.example.net is lost")).contains("doesn't answer the watchdog");
        assertOthersAreServed();
    }

    private static boolean isOpenAfter(Socket socket, byte octet) throws IOException {
        try {
            socket.getOutputStream().write(octet);
            return socket.getInputStream().read(new byte[1000]) > 0;
        } catch (SocketTimeoutException silence) {
            return true;
        } catch (SocketException reset) {
            return false;
        }
    }

    @Test
    void draftPeersWithUnfinishedMessagesAreSkippedUntilTheyLeave() throws Exception {
        start("draftListen=tcp://127.0.0.1:0 draftKeys=k draftKey.k.secret=" + DraftPeer.SECRET);
        int draftPort = Integer.parseInt(node.take("draft"));
        String large = DraftPacket.data(25, "00".repeat(60_000));
        for (int i = 0; i < 400; i++) {
            DraftPeer slow = DraftPeer.on(connect(draftPort), "slow" + i + "@example.net");
            slow.greet(1);
            slow.write(slow.message(2, 265, large).substring(0, 100_000));
        }
        assertThat(node.take("INFO: Dropped a draft-14 message"))
                .contains("BUSY", "the memory for incoming large messages has no room");
        assertOthersAreServed();

        closeSockets();
        DraftPeer next = DraftPeer.on(connect(draftPort), "next@example.net");
        next.greet(1);
        String answered = "";
        for (int tries = 0; tries < 500 && !answered.equals("large"); tries++) {
            next.send(265, next.login("large", "any", "any") + large).send(265, next.login("small", "any", "any"));
            answered = next.read().text(263);
        }
        assertThat(answered).isEqualTo("large");
    }

    @Test
    void peersThatDoNotReadTheirAnswersAreClosedTheFirstFirst() throws Exception {
        start("");
        for (int i = 0; i < 100; i++) {
            ByteArrayOutputStream logins = new ByteArrayOutputStream();
            for (int each = 0; each < 10; each++) {
                logins.write(login(SmallHeapMain.VERBOSE, STATELESS).encode());
            }
            logins.writeTo(admitted("deaf" + i).getOutputStream());
            assertThat(wellBehaved.ask(login(SmallHeapMain.VERBOSE, STATELESS))).isEqualTo(2001);
        }
        assertThat(node.take("WARNING: Peer deaf0.example.net is lost")).contains("it is not reading its messages");
        TcpPeer last = on(sockets.get(sockets.size() - 1));
        for (int each = 0; each < 10; each++) {
            assertThat(((Answer) last.receive()).isSuccess()).isTrue();
        }
        assertThat(node.all("WARNING: Unexpected failure")).isEmpty();
    }

    @Test
    void relayedRequestsStopAtTheirShareAndASmallOneStillPasses() throws Exception {
        start("route.r.realm=example.net route.r.action=relay requestTimeout=5m");
        for (int i = 0; i < 40; i++) {
            admitted("silent" + i);
        }
        TcpPeer client = peer("client");
        for (int i = 0; i < 400; i++) {
            client.send(relayed("silent" + i % 40, LARGE));
        }
        client.send(PeerMessages.dwr());
        int taken = 400;
        for (Message answer = client.receive(); answer.commandCode() != 280; answer = client.receive()) {
            assertRefusal(answer, 3004, "Too many requests are unanswered");
            taken--;
        }
        assertThat(taken).as("16 MiB, and up to 256 KiB for each peer").isBetween(16, 22);

        client.send(relayed("good", 3000));
        wellBehaved.send(PeerMessages.success(wellBehaved.receive()));
        assertThat(((Answer) client.receive()).isSuccess()).isTrue();
        assertOthersAreServed();
    }

    private static Request relayed(String peer, int octets) {
        return loginOfSize("any", octets)
                .with(Avps.DESTINATION_REALM.of("example.net"))
                .with(Avps.DESTINATION_HOST.of(peer + ".example.net"));
    }

    @Test
    void theDuplicateCacheDropsItsOldestAnswersAndSaysSo() throws Exception {
        start("");
        Socket socket = admitted("nas");
        TcpPeer nas = on(socket);
        Request first = login("first", STATELESS);
        String firstRun = runOf(first, nas);
        assertThat(runOf(first, nas)).isEqualTo(firstRun);

        Avp echoed = Avps.SESSION_ID.of("s".repeat(100_000));
        for (int i = 0; i < 3000; i++) {
            nas.send(login("any", STATELESS).with(echoed));
            assertThat(((Answer) Message.decode(TcpPeer.readFrame(socket.getInputStream()))).isSuccess())
                    .isTrue();
        }
        assertThat(node.take("WARNING: At this rate")).contains("duplicateCacheSize");
        assertOthersAreServed();

        String secondRun = runOf(first, nas);
        assertThat(secondRun).isNotEqualTo(firstRun).isEqualTo(runOf(first, nas));
    }

    private static String runOf(Request login, TcpPeer peer) throws IOException {
        peer.send(login);
        return peer.receive().get(Avps.REPLY_MESSAGE);
    }

    @Test
    void aQueueIsBoundedInOctetsAndInNumber() throws Exception {
        start("");
        TcpPeer peer = peer("busy");
        int large = 400;
        for (int i = 0; i < large; i++) {
            peer.send(loginOfSize(SmallHeapMain.STUCK, LARGE));
        }
        int queued = (16 << 20) / LARGE;
        for (int i = queued; i < large; i++) {
            assertRefusal(peer.receive(), 3004, "The memory for unanswered large requests has no room");
        }
        for (int i = queued; i <= SmallHeapMain.QUEUE_SIZE; i++) {
            peer.send(loginOfSize(SmallHeapMain.STUCK, 3800));
        }
        assertRefusal(peer.receive(), 3004, "queue is full");
        assertOthersAreServed();

        node.tell("work");
        for (int i = 0; i < SmallHeapMain.QUEUE_SIZE; i++) {
            assertThat(((Answer) peer.receive()).isSuccess()).isTrue();
        }
        assertThat(peer.ask(loginOfSize("next", LARGE))).isEqualTo(2001);
    }

    @Test
    void unfinishedLoginsAndSessionsStopAtTheirShareOfTheHeap() throws Exception {
        start("");
        Socket socket = admitted("nas");
        assertThat(loginsUntilRefused(socket, i -> SmallHeapMain.CHALLENGED, "maxUnfinishedLogins"))
                .isBetween(20_000, 100_000);
        assertThat(loginsUntilRefused(admitted("nas2"), i -> "user" + i + "@example.com", "maxSessions"))
                .isBetween(200_000, 300_000);
        assertOthersAreServed();
    }

    @Test
    void sessionsWithLongNamesStopSooner() throws Exception {
        start("");
        assertThat(loginsUntilRefused(admitted("nas"), i -> "€".repeat(1000) + i, "maxSessions"))
                .isBetween(30_000, 50_000);
        assertOthersAreServed();
    }

    private static int loginsUntilRefused(Socket socket, IntFunction<String> user, String limit) throws IOException {
        InputStream input = new BufferedInputStream(socket.getInputStream());
        for (int sent = 0; ; sent += BATCH) {
            ByteArrayOutputStream batch = new ByteArrayOutputStream();
            for (int i = 0; i < BATCH; i++) {
                batch.write(login(user.apply(sent + i)).encode());
            }
            batch.writeTo(socket.getOutputStream());
            for (int i = 0; i < BATCH; i++) {
                Answer answer = (Answer) Message.decode(TcpPeer.readFrame(input));
                if (answer.resultCode().code() >= 3000) {
                    assertRefusal(answer, 3004, limit);
                    return sent + i;
                }
            }
        }
    }

    @Test
    void pendingRequestsAndTheSpoolRefuseTheSender(@TempDir Path spool) throws Exception {
        start("maxSpoolSize=2MiB spoolFolder=" + spool);
        node.tell("record");
        assertThat(node.take("refused")).contains("OverloadException", "maxSpoolSize");
        assertThat(node.all("record")).hasSizeBetween(10, 21);

        admitted("silent");
        node.tell("send");
        assertThat(node.take("refused")).contains("OverloadException", "maxPendingRequests");
        assertOthersAreServed();
    }
}
