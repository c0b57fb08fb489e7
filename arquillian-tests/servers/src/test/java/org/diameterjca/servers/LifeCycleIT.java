package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import jakarta.transaction.Status;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.DisconnectCause;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.servers.beans.AdminServlet;
import org.diameterjca.servers.beans.ClashingBean;
import org.diameterjca.servers.beans.Lingerer;
import org.diameterjca.servers.beans.StrandedBean;
import org.diameterjca.servers.beans.VersionBean;
import org.diameterjca.servers.beans.WrongPropertyBean;
import org.diameterjca.servers.beans.WrongReturnBean;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.ResourceAdapterArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Deployments that come and go while Payara Micro runs. */
@ExtendWith(ArquillianExtension.class)
@Tag("slow")
class LifeCycleIT {
    @Deployment(name = "adapter", order = 1, testable = false)
    static ResourceAdapterArchive adapter() {
        return Adapter.FIRST.archive();
    }

    @Deployment(name = "admin", order = 2, testable = false)
    static WebArchive admin() {
        return Wars.of("admin", AdminServlet.class);
    }

    private static String admin(String... command) {
        return Http.call("/admin/admin", String.join("\n", command));
    }

    private static String deploy(WebArchive war) {
        Path file = Folders.create("war").resolve(war.getName());
        war.as(ZipExporter.class).exportTo(file.toFile());
        return admin("deploy", file.toString());
    }

    private static WebArchive version(String text) {
        return Wars.of("versioned", VersionBean.class).addAsResource(new StringAsset(text), "version.txt");
    }

    static Stream<Arguments> badBeans() {
        return Stream.of(
                Arguments.of(List.of(WrongReturnBean.class), "WrongReturnBean.login must return AaAnswer"),
                Arguments.of(List.of(WrongPropertyBean.class), "concurrency: 'many' is not a number"),
                Arguments.of(List.of(VersionBean.class, ClashingBean.class), "ClashingBean.alsoLogin"));
    }

    @ParameterizedTest
    @MethodSource("badBeans")
    void aBadBeanFailsItsDeploymentAndLeavesNothingBehind(List<Class<?>> beans, String cause) throws Exception {
        assertThat(deploy(Wars.of("bad", beans.toArray(Class<?>[]::new))))
                .startsWith("FAILURE")
                .contains(cause);
        assertServes("after " + cause);
    }

    @Test
    void requestsReachOnlyTheNewestOfSeveralDeployments() throws Exception {
        assertThat(deploy(version("1"))).startsWith("SUCCESS");
        try (TestNas nas = new TestNas(Adapter.FIRST.port)) {
            for (int version = 2; version <= 4; version++) {
                assertThat(nas.replyTo(TestNas.login("alice"))).isEqualTo(Integer.toString(version - 1));
                assertThat(admin("undeploy", "versioned")).startsWith("SUCCESS");
                assertThat(nas.resultOf(TestNas.login("alice").build())).isEqualTo(3004);
                assertThat(deploy(version(Integer.toString(version)))).startsWith("SUCCESS");
            }
        } finally {
            admin("undeploy", "versioned");
        }
    }

    /** Payara loses track of a call that is inside another bean, and leaves it and its transaction on the thread. */
    @Test
    void undeployingLeavesNoTransactionOrInvocationOpen() throws Exception {
        admin("hold");
        assertThat(deploy(Wars.of("stranded", StrandedBean.class, Lingerer.class)))
                .startsWith("SUCCESS");
        try (TestNas nas = new TestNas(Adapter.FIRST.port);
                Jmx jmx = new Jmx(Server.latest().pid())) {
            CompletableFuture<Answer> answer = nas.send(TestNas.record("s", 0).build());
            await().until(() -> admin("threads").contains("Lingerer.linger"));
            assertThat(jmx.diagnose("gcClassHistogram")).contains(StrandedBean.class.getName() + "\n");
            CompletableFuture<String> undeployed = CompletableFuture.supplyAsync(() -> admin("undeploy", "stranded"));
            await().atMost(TestNas.PATIENCE).until(() -> admin("threads").contains("HandlerDeployment.stop"));
            admin("release");
            assertThat(answer.join().resultCode().code()).isEqualTo(3004);
            assertThat(undeployed.join()).startsWith("SUCCESS");
            assertThat(admin("outcome")).isEqualTo(Integer.toString(Status.STATUS_ROLLEDBACK));
            await().until(() -> !jmx.diagnose("gcClassHistogram").contains(StrandedBean.class.getName() + "\n"));
        } finally {
            admin("hold");
        }
    }

    @Test
    void undeployingFinishesWhatIsInFlightSendsADprAndFreesPortAndThreads() throws Exception {
        admin("hold");
        assertThat(deploy(version("old"))).startsWith("SUCCESS");
        try (SocketPeer nas = new SocketPeer(new Socket("127.0.0.1", Adapter.FIRST.port))) {
            nas.ask(HexMessages.cer("nas.example.net"));
            nas.write(HexMessages.hex(TestNas.login("held")
                    .sessionId("s")
                    .originHost("nas.example.net")
                    .originRealm("example.net")
                    .build()
                    .encode()));
            // The requests of one session would reach the bean one after the other.
            nas.write(HexMessages.hex(TestNas.record("another", 0)
                    .originHost("nas.example.net")
                    .originRealm("example.net")
                    .build()
                    .withIds(1, 1)
                    .encode()));
            await().until(() -> admin("threads")
                            .lines()
                            .filter(stack -> stack.contains("VersionBean.hold"))
                            .count()
                    == 2);

            CompletableFuture<String> undeployed = CompletableFuture.supplyAsync(() -> admin("undeploy", "versioned"));
            await().atMost(TestNas.PATIENCE).until(() -> admin("threads").contains("HandlerDeployment.stop"));
            admin("release");
            // Payara rolls back the record's transaction, so the NAS must try elsewhere.
            assertThat(Stream.of(nas.read(), nas.read()).map(HexMessages::bytes).map(Message::decode))
                    .extracting(
                            Message::commandCode,
                            answer -> answer.get(Avps.RESULT_CODE).code())
                    .containsExactlyInAnyOrder(tuple(265, 2001), tuple(271, 3004));
            assertThat(undeployed.join()).startsWith("SUCCESS");

            undeployed = CompletableFuture.supplyAsync(() -> admin("undeploy", "--cascade=true", "diameter-ra"));
            Message dpr = Message.decode(HexMessages.bytes(nas.read()));
            assertThat(dpr.get(Avps.DISCONNECT_CAUSE)).isEqualTo(DisconnectCause.REBOOTING);
            nas.write(HexMessages.answerTo(dpr, "nas.example.net"));
            assertThat(undeployed.join()).startsWith("SUCCESS");
        }
        new ServerSocket(Adapter.FIRST.port, 1, InetAddress.getLoopbackAddress()).close();
        await().untilAsserted(() -> assertThat(admin("threads"))
                .doesNotContain("diameterjca.core", "diameterjca.runtime", "diameterjca.connector", "netty"));

        assertThat(admin(
                        "create-resource-adapter-config",
                        "--property",
                        "originHost=aaa.example.com:originRealm=example.com:acceptPeers=*.example.net"
                                + ":listen=tcp\\://127.0.0.1\\:" + Adapter.FIRST.port,
                        "diameter-ra"))
                .startsWith("SUCCESS");
        assertThat(admin(
                        "deploy",
                        Folders.PROJECT
                                .resolve("adapter/rar/target/diameter-ra.rar")
                                .toString()))
                .startsWith("SUCCESS");
        assertServes("new");
    }

    private static void assertServes(String text) throws Exception {
        assertThat(deploy(version(text))).startsWith("SUCCESS");
        try (TestNas nas = new TestNas(Adapter.FIRST.port)) {
            assertThat(nas.replyTo(TestNas.login("alice"))).isEqualTo(text);
        } finally {
            admin("undeploy", "versioned");
        }
    }
}
