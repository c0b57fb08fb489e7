package org.diameterjca.core.transport;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.tls.TlsContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** TLS on loopback, to a peer whose loop stands still from its first message on. */
class StuckTlsLinkTest {
    private static final String HOST = "b.example";
    private static final Request MEGABYTE =
            AaRequest.builder().addClass(new byte[1_000_000]).build();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Boolean> endOfTest = new CompletableFuture<>();
    private NodeConfig config;
    private NettyNetwork own;
    private NettyNetwork deaf;

    @BeforeEach
    void start() throws IOException {
        TestKeys keys = TestKeys.shared();
        Path certificate = keys.certificate(HOST, TestKeys.Kind.P256);
        config = SimulatedNode.config("ioThreads=1 tlsCertificate=%s tlsKey=%s tlsTrust=%s"
                .formatted(certificate, TestKeys.keyOf(certificate), keys.authority()));
        own = new NettyNetwork(config, threads);
        deaf = new NettyNetwork(config, threads);
    }

    @AfterEach
    void stop() {
        endOfTest.complete(true);
        own.close();
        deaf.close();
        threads.shutdown();
    }

    /**
     * An orderly close of TLS would keep the octets for seconds, while {@link WriteBufferBudget} counts them as free.
     */
    @Test
    void aLinkThatGivesWayClosesAtOnceAndFreesItsOctets() throws Exception {
        Channel socket = new Tcp().newChannel();
        Events events = new Events(() -> {});
        NettyLink link = connectToTheDeaf(socket, events);
        Collections.nCopies(30, MEGABYTE).forEach(link::send);
        await().until(link::isCongested);

        Future<Boolean> staysOpen = socket.eventLoop().submit(() -> {
            link.giveWay();
            return socket.isOpen();
        });

        assertThat(staysOpen.get(30, SECONDS)).isFalse();
        assertThat(events.closed.get(30, SECONDS)).contains("it is not reading its messages");
        await().until(() -> !link.isCongested());
    }

    private NettyLink connectToTheDeaf(Channel socket, Events events) throws Exception {
        int port = deaf.listen(
                        new ListenAddress(false, true, List.of("127.0.0.1"), 0),
                        link -> link.setListener(new Events(endOfTest::join)))
                .port();
        NettyEventLoop loop = (NettyEventLoop) own.nextLoop();
        loop.netty().register(socket).sync();
        socket.connect(new InetSocketAddress("127.0.0.1", port)).sync();
        TlsContext tls =
                new TlsContext(Objects.requireNonNull(config.get(TlsConfig.TLS).orElse(null)), HOST, Clock.systemUTC());
        NettyLink link = new NettyLink(
                socket, new Tcp(), loop, new LinkSettings(config.get(TransportSettings.MAX_MESSAGE_SIZE), tls, 1));
        CompletableFuture<NettyLink> secured = new CompletableFuture<>();
        loop.execute(() -> {
            link.setListener(events);
            link.startTls(true, HOST, () -> secured.complete(link));
        });
        return secured.get(30, SECONDS);
    }

    private static final class Events implements Link.Listener {
        final CompletableFuture<String> closed = new CompletableFuture<>();
        private final Runnable afterMessage;

        Events(Runnable afterMessage) {
            this.afterMessage = afterMessage;
        }

        @Override
        public void onMessage(Message message) {
            afterMessage.run();
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            afterMessage.run();
        }

        @Override
        public void onClosed(String reason) {
            closed.complete(reason);
        }
    }
}
