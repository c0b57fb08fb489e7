package org.diameterjca.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.ejb.ActivationConfigProperty;
import jakarta.ejb.MessageDriven;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.management.JMException;
import javax.management.ObjectName;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OnPeerChange;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.ResultCode;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiameterNodeTest {
    /** Answers every login with its name. */
    static class Greeter {
        final BlockingQueue<Object> events = new LinkedBlockingQueue<>();
        private final String name;

        Greeter(String name) {
            this.name = name;
        }

        @OnRequest
        public AaAnswer login(AaRequest request) {
            return request.answer(ResultCode.SUCCESS).addReplyMessage(name).build();
        }

        @OnSessionEnd
        public void onEnd(SessionEnd end) {
            events.add(end.cause());
        }

        @OnPeerChange
        public void onPeer(PeerStatus peer) {
            events.add(peer.state());
        }
    }

    @MessageDriven(
            activationConfig = {
                @ActivationConfigProperty(propertyName = "concurency", propertyValue = "2"),
                @ActivationConfigProperty(propertyName = "resourceAdapter", propertyValue = "diameter-ra")
            })
    static class Misspelt extends Greeter {
        Misspelt() {
            super("misspelt");
        }
    }

    @MessageDriven(activationConfig = @ActivationConfigProperty(propertyName = "realm", propertyValue = "example.org"))
    static class Elsewhere extends Greeter {
        Elsewhere() {
            super("elsewhere");
        }
    }

    /** Tells which thread has called it. */
    static class Quick {
        @OnRequest
        public AaAnswer login(AaRequest request, Session session) {
            return request.answer(ResultCode.SUCCESS)
                    .addReplyMessage(Thread.currentThread().getName()
                            + request.userName().orElseThrow())
                    .build();
        }
    }

    private static DiameterNode.Builder node(String host) {
        return DiameterNode.builder()
                .set("originHost", host)
                .set("originRealm", host.substring(host.indexOf('.') + 1))
                .set("acceptPeers", "*.example.net")
                .set("listen", "tcp://127.0.0.1:0");
    }

    private static DiameterNode.Builder clientOf(DiameterNode server, String host) {
        return node(host)
                .set("applications", "1")
                .set("peer.s.host", "aaa.example.com")
                .set("peer.s.uri", server.listening().get(0).replace("tcp:", "aaa:") + ";transport=tcp");
    }

    private static AaRequest login(String realm) {
        return AaRequest.builder().userName("alice@" + realm).build();
    }

    private static List<String> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.matches("diameter-\\d+"))
                .toList();
    }

    private static Set<ObjectName> mbeans() throws JMException {
        return ManagementFactory.getPlatformMBeanServer().queryNames(new ObjectName("org.diameterjca:*"), null);
    }

    @AfterEach
    void nothingIsLeft() throws JMException {
        assertThat(ourThreads()).isEmpty();
        assertThat(mbeans()).isEmpty();
    }

    @Test
    void twoNodesInOneJvmHaveASessionAndFreeTheirPorts() throws Exception {
        Greeter bean = new Greeter("home");
        int port;
        try (DiameterNode server = node("aaa.example.com").handler(bean).start();
                DiameterNode nas = clientOf(server, "nas.example.net").start()) {
            port = URI.create(server.listening().get(0)).getPort();
            ClientSession session = nas.connect().newSession((ended, cause) -> {});
            assertThat(session.login(login("example.com")).get(Avps.REPLY_MESSAGE))
                    .isEqualTo("home");
            assertThat(server.connect().abort(session.id()).isSuccess()).isTrue();
            await().untilAsserted(
                            () -> assertThat(bean.events).contains(PeerStatus.State.OPEN, SessionEnd.Cause.ABORTED));
            assertThat(ourThreads()).isNotEmpty();
            assertThat(mbeans()).hasSize(2);
        }
        new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
    }

    @Test
    void everyThreadComesFromTheGivenExecutorAndGoesBack() throws Exception {
        ExecutorService pool = Executors.newCachedThreadPool(task -> new Thread(task, "given"));
        try (DiameterNode server = node("aaa.example.com")
                .executor(pool)
                .nonBlockingHandler(new Quick())
                .start()) {
            assertThat(server.connect().send(login("example.com")).get(Avps.REPLY_MESSAGE))
                    .startsWith("given");
            assertThat(server.connect()
                            .send(login("example.com")
                                    .without(Avps.USER_NAME)
                                    .with(Avps.DESTINATION_REALM.of("example.com")))
                            .resultCode())
                    .isEqualTo(ResultCode.UNABLE_TO_COMPLY);
            assertThat(ourThreads()).isEmpty();
        }
        pool.shutdown();
        assertThat(pool.awaitTermination(30, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void aFileIsALayerAmongTheSettings(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("node.properties"), "originHost = file.example.com\noriginRealm = file.example\n");
        try (DiameterNode server = node("aaa.example.com")
                .configFile(file)
                .set("originRealm", "last.example")
                .handler(new Greeter(""))
                .start()) {
            Answer answer = server.connect().send(login("last.example"));
            assertThat(answer.get(Avps.ORIGIN_HOST)).isEqualTo("file.example.com");
        }
    }

    @Test
    void aFailedStartNamesItsCause() throws IOException {
        assertThatIllegalArgumentException()
                .isThrownBy(node("a.example").set("orginHost", "x")::start)
                .withMessageContaining("did you mean originHost?");
        assertThatIllegalArgumentException()
                .isThrownBy(node("a.example").handler(new Misspelt())::start)
                .withMessageContaining("concurency is not an activation property; did you mean concurrency?")
                .withMessageNotContaining("resourceAdapter");
        assertThatIllegalArgumentException()
                .isThrownBy(node("a.example").handler(new Greeter(""), Map.of("speed", "9"))::start)
                .withMessageContaining("speed is not an activation property");
        assertThatIllegalArgumentException()
                .isThrownBy(node("a.example").handler("text")::start)
                .withMessageContaining("no method with @OnRequest");
        assertThatIllegalArgumentException()
                .isThrownBy(node("a.example").nonBlockingHandler(new Greeter(""))::start)
                .withMessageContaining("onEnd gets events");
        try (DiameterNode first = node("aaa.example.com").start()) {
            assertThatIllegalArgumentException()
                    .isThrownBy(clientOf(first, "nas.example.net")
                            .handler(new Greeter(""))
                            .handler(new Greeter(""))::start)
                    .withMessageContaining("both handle");
            assertThatIOException()
                    .isThrownBy(node("b.example")
                            .set("listen", first.listening().get(0))
                            .handler(new Greeter(""))::start)
                    .withMessageContaining("Can't listen");
        }
    }

    @Test
    void aConnectionSaysWhenItsNodeIsNotRunning() throws IOException {
        DiameterNode.Builder builder = node("aaa.example.com");
        DiameterConnection early = builder.connectionFactory().connect();
        assertThatThrownBy(early::status).isInstanceOf(NoRouteException.class);
        DiameterNode node = builder.start();
        assertThat(early.status().originHost()).isEqualTo("aaa.example.com");
        assertThatIllegalStateException().isThrownBy(builder::start);
        node.close();
        node.close();
        assertThatThrownBy(early::status).isInstanceOf(NoRouteException.class);
    }

    @Test
    void aRequestForTheNodesOwnBeanIsDeliveredLocallyWithItsSession() throws IOException {
        try (DiameterNode node = node("aaa.example.com")
                .handler(new Greeter("own"))
                .handler(new Elsewhere())
                .start()) {
            DiameterConnection diameter = node.connect();
            assertThat(diameter.send(login("example.org")).get(Avps.REPLY_MESSAGE))
                    .isEqualTo("elsewhere");
            assertThatThrownBy(() -> diameter.send(login("example.net"))).isInstanceOf(NoRouteException.class);
            ClientSession session = diameter.newSession((ended, cause) -> {});
            assertThat(session.login(login("example.com")).get(Avps.REPLY_MESSAGE))
                    .isEqualTo("own");
            assertThat(diameter.abort(session.id()).isSuccess()).isTrue();
            await().until(() -> !session.isOpen());
        }
    }

    @Test
    void aLocalRequestTimesOutLikeAnyOther() throws IOException {
        CompletableFuture<AaAnswer> late = new CompletableFuture<>();
        Object slow = new Object() {
            @OnRequest
            public CompletionStage<AaAnswer> login(AaRequest request) {
                return late;
            }
        };
        try (DiameterNode node = node("aaa.example.com").handler(slow).start()) {
            assertThatThrownBy(() -> node.connect().send(login("example.com"), Duration.ofMillis(20)))
                    .isInstanceOf(RequestTimeoutException.class);
            late.cancel(false);
        }
    }

    @Test
    void aServerOfTheSameRealmGetsTheRequestsAndTheOwnBeanDoesNotStandInForIt() throws IOException {
        DiameterNode back = node("aaa.example.com")
                .set("acceptPeers", "*.example.com")
                .handler(new Greeter("back"))
                .start();
        try (back;
                DiameterNode front = clientOf(back, "front.example.com")
                        .handler(new Greeter("front"))
                        .start()) {
            DiameterConnection diameter = front.connect();
            assertThat(diameter.send(login("example.com")).get(Avps.REPLY_MESSAGE))
                    .isEqualTo("back");
            back.close();
            assertThatThrownBy(() -> diameter.send(login("example.com"))).isInstanceOf(DiameterException.class);
        }
    }

    @Test
    void aSessionInTheGivenDatabaseOutlivesItsNode(@TempDir Path folder) throws IOException {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:" + folder.resolve("sessions"));
        String id;
        try (DiameterNode first = node("aaa.example.com")
                        .dataSource(database)
                        .handler(new Greeter(""))
                        .start();
                DiameterNode nas = clientOf(first, "nas.example.net").start()) {
            id = nas.connect().send(login("example.com")).sessionId();
        }
        Greeter bean = new Greeter("");
        try (DiameterNode second =
                node("aaa.example.com").dataSource(database).handler(bean).start()) {
            assertThat(second.connect().findSessions("alice@example.com"))
                    .map(Session::id)
                    .containsExactly(id);
            assertThat(second.connect().forget(id)).isTrue();
            await().until(() -> bean.events.contains(SessionEnd.Cause.ABORTED));
        }
    }
}
