package org.diameterjca.servers;

import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import java.io.IOException;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanInfo;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;

/** JMX in a JVM that the test has started, reached as JConsole reaches it. */
final class Jmx implements AutoCloseable {
    private final JMXConnector connector;

    Jmx(long pid) throws IOException, AttachNotSupportedException {
        VirtualMachine jvm = VirtualMachine.attach(Long.toString(pid));
        try {
            connector = JMXConnectorFactory.connect(new JMXServiceURL(jvm.startLocalManagementAgent()));
        } finally {
            jvm.detach();
        }
    }

    /** The Origin-Host of each node. */
    List<String> nodes() throws IOException, JMException {
        return connector.getMBeanServerConnection().queryNames(new ObjectName("org.diameterjca:*"), null).stream()
                .map(name -> name.getKeyProperty("name"))
                .toList();
    }

    MBeanInfo infoOf(String node) throws IOException, JMException {
        return connector.getMBeanServerConnection().getMBeanInfo(nameOf(node));
    }

    Object get(String node, String attribute) throws IOException, JMException {
        return connector.getMBeanServerConnection().getAttribute(nameOf(node), attribute);
    }

    /** One item of each of a table's rows. */
    List<Object> column(String node, String table, String item) throws IOException, JMException {
        return rows(node, table).stream().map(row -> row.get(item)).toList();
    }

    List<CompositeData> rows(String node, String table) throws IOException, JMException {
        return List.of((CompositeData[]) get(node, table));
    }

    /** An attribute of one of the JVM's own beans. */
    Object ofJvm(String bean, String attribute) throws IOException, JMException {
        return connector.getMBeanServerConnection().getAttribute(new ObjectName(bean), attribute);
    }

    /** One of jcmd's commands, by its name in JMX: gcClassHistogram for GC.class_histogram. */
    String diagnose(String command, String... arguments) throws IOException, JMException {
        return (String) connector
                .getMBeanServerConnection()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        command,
                        new Object[] {arguments},
                        new String[] {String[].class.getName()});
    }

    void order(String node, String operation, String host) throws IOException, JMException {
        connector
                .getMBeanServerConnection()
                .invoke(nameOf(node), operation, new Object[] {host}, new String[] {"java.lang.String"});
    }

    private static ObjectName nameOf(String node) throws JMException {
        return new ObjectName("org.diameterjca:type=Node,name=" + node);
    }

    @Override
    public void close() throws IOException {
        connector.close();
    }
}
