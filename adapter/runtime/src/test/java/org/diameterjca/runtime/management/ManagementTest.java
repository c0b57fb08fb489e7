package org.diameterjca.runtime.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.lang.management.ManagementFactory;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanParameterInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.TabularData;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes on real sockets, seen only through the platform's MBean server. */
class ManagementTest {
    private static final MBeanServer JMX = ManagementFactory.getPlatformMBeanServer();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private Node node;
    private MBeanRegistration management;
    private ObjectName name;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws Exception {
        node = TestNodes.start(
                SimulatedNode.config("listen=tcp://127.0.0.1:0"),
                threads,
                SimulatedNode.logins(SimulatedNode::succeed));
        management = MBeanRegistration.register(node, threads);
        name = new ObjectName("org.diameterjca:type=Node,name=b.example");
    }

    @AfterEach
    void stop() {
        node.close();
        management.close();
        threads.shutdown();
    }

    private Object order(String operation, Object... arguments) throws JMException {
        String[] types = Stream.of(arguments)
                .map(argument -> argument instanceof Integer ? "int" : "java.lang.String")
                .toArray(String[]::new);
        return JMX.invoke(name, operation, arguments, types);
    }

    private CompositeData onlyRow(String attribute) throws JMException {
        CompositeData[] rows = (CompositeData[]) JMX.getAttribute(name, attribute);
        assertThat(rows).hasSize(1);
        return rows[0];
    }

    @Test
    void everyAttributeIsOfAnOpenType() throws Exception {
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            peer.ask(aar(1, ""));
            for (MBeanAttributeInfo attribute : JMX.getMBeanInfo(name).getAttributes()) {
                OpenType<?> type = (OpenType<?>) attribute.getDescriptor().getFieldValue("openType");
                assertThat(type.isValue(JMX.getAttribute(name, attribute.getName())))
                        .as(attribute.getName())
                        .isTrue();
            }
            assertThat(onlyRow("Peers").getAll(new String[] {"host", "state", "requestsReceived"}))
                    .containsExactly("a.example", "OPEN", 1L);
            assertThat(onlyRow("Answers").getAll(new String[] {"direction", "commandCode", "result", "count"}))
                    .containsExactly("INBOUND", 265, 2001, 1L);
            assertThat((Double) ((CompositeData) JMX.getAttribute(name, "InboundLatencyMicros")).get("p99"))
                    .isPositive();
            assertThat(JMX.getAttribute(name, "DuplicateWindowMillis")).isEqualTo(240_000L);
        }
    }

    @Test
    void theManualNamesEveryAttributeOperationAndCause() throws Exception {
        MBeanInfo info = JMX.getMBeanInfo(name);
        List<String> names = new ArrayList<>(node.status().drops().keySet());
        Stream.of(info.getAttributes()).forEach(attribute -> names.add(attribute.getName()));
        Stream.of(info.getOperations())
                .forEach(operation -> names.add(operation.getName()
                        + Stream.of(operation.getSignature())
                                .map(MBeanParameterInfo::getName)
                                .collect(Collectors.joining(", ", "(", ")"))));
        Stream.of(RadiusDropCause.values())
                .forEach(cause -> names.add("radius_" + cause.name().toLowerCase(Locale.ROOT)));

        assertThat(Files.readString(Path.of("../../docs/reference/monitoring.md")))
                .contains(names.stream().map(each -> "`" + each + "`").toList());
    }

    @Test
    void twoNodesOfOneNameAreBothShownUntilEachStops() throws Exception {
        ObjectName all = new ObjectName(name + ",*");
        MBeanRegistration second = MBeanRegistration.register(node, threads);
        assertThat(JMX.queryNames(all, null)).hasSize(2);
        management.close();
        assertThat(JMX.queryNames(all, null)).containsExactly(new ObjectName(name + ",instance=2"));
        second.close();
        assertThat(JMX.queryNames(all, null)).isEmpty();
    }

    @Test
    void aPeerIsDisabledEnabledAndReconnected() throws Exception {
        order("disable", "a.example");
        try (SocketPeer refused = SocketPeer.connect(node)) {
            assertThat(refused.ask(cer("a.example"))).contains(avp(268, 5012));
        }
        assertThat(onlyRow("Peers").get("state")).isEqualTo("DISABLED");
        order("enable", "a.example");
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            order("reconnect", "a.example");
            assertThat(peer.read()).contains(avp(273, 0));
        }
    }

    @Test
    void aTraceEndsWhenItIsFullAndOverwritesNothing() throws Exception {
        Path file = folder.resolve("a.pcap");
        assertThat(order("startTrace", "A.example", " " + file, 1)).isEqualTo(file.toString());
        assertThatThrownBy(() -> order("startTrace", "a.example", file + "2", 1))
                .hasMessageContaining("traced already");
        assertThatThrownBy(() -> order("startTrace", "c.example", file.toString(), 1))
                .rootCause()
                .isInstanceOf(FileAlreadyExistsException.class);
        assertThatThrownBy(() -> order("startTrace", "c.example", folder + "/no/c", 1))
                .hasMessageContaining("There is no folder");
        assertThatThrownBy(() -> order("startTrace", "c.example", file + "3", 0))
                .hasMessageContaining("must be positive");

        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            for (int i = 0; i < 30; i++) {
                assertThat(peer.ask(aar(i, avp(25_000, 0, "00".repeat(50_000)))))
                        .contains(avp(268, 2001));
            }
        }
        await().until(() -> ((TabularData) JMX.getAttribute(name, "Traces")).isEmpty());
        assertThat(Files.size(file)).isBetween(990_000L, 1L << 20);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThatThrownBy(() -> order("stopTrace", "a.example")).hasMessageContaining("not being traced");
    }
}
