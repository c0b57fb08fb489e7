package org.diameterjca.runtime.management;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.diameterjca.api.monitoring.Monitoring;
import org.diameterjca.core.Node;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** The registration of a node's MBean with the platform's MBean server, and of the node for monitoring libraries. */
public final class MBeanRegistration implements AutoCloseable {

    private static final Log LOG = new Log("node");

    private final @Nullable ObjectName name;
    private final Monitoring.Registration shown;
    private final AtomicBoolean closed = new AtomicBoolean();

    private MBeanRegistration(@Nullable ObjectName name, Node node) {
        this.shown = Monitoring.addNode(node::status);
        this.name = name;
    }

    /** A further node with the same Origin-Host gets {@code instance=2} and so on. A node runs even without JMX. */
    public static MBeanRegistration register(Node node, Executor threads) {
        String base = "org.diameterjca:type=Node,name=" + node.config().originHost();
        for (int instance = 1; ; instance++) {
            try {
                ObjectName name = new ObjectName(instance == 1 ? base : base + ",instance=" + instance);
                ManagementFactory.getPlatformMBeanServer()
                        .registerMBean(new Described(new NodeMXBeanImpl(node, threads)), name);
                return new MBeanRegistration(name, node);
            } catch (InstanceAlreadyExistsException taken) {
                LOG.debug(taken.getMessage() + " is another node's name");
            } catch (JMException | SecurityException e) {
                LOG.warning("JMX registration failed for " + base, e);
                return new MBeanRegistration(null, node);
            }
        }
    }

    @Override
    public void close() {
        shown.close();
        try {
            if (name != null && !closed.getAndSet(true)) {
                ManagementFactory.getPlatformMBeanServer().unregisterMBean(name);
            }
        } catch (JMException e) {
            LOG.warning(name + " could not be unregistered from JMX", e);
        }
    }

    /** Names the operations' parameters, which would else be p0, p1 and p2. */
    private static final class Described extends StandardMBean {
        private static final List<String> PARAMETERS = List.of("host", "file", "maxMebibytes");

        Described(NodeMXBean view) {
            super(view, NodeMXBean.class, true);
        }

        @Override
        protected String getDescription(MBeanInfo info) {
            return "A Diameter node";
        }

        @Override
        protected String getParameterName(MBeanOperationInfo operation, MBeanParameterInfo parameter, int index) {
            return operation.getName().equals("discardSessionEnds") ? "sessionIdOrMethod" : PARAMETERS.get(index);
        }
    }
}
