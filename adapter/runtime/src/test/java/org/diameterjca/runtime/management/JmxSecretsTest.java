package org.diameterjca.runtime.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;

class JmxSecretsTest {
    @Test
    void noAttributeShowsASecretOrAPassword() throws JMException {
        SimulatedNode simulated = new SimulatedNode("originHost=jmx.example peer.a.host=a.example"
                + " radiusServer.s.address=127.0.0.1 radiusServer.s.secret=hush");
        String password = avp(2, "wonderland");
        simulated.open("a.example").send(aar(1, password)).send(password + password);

        MBeanServer jmx = ManagementFactory.getPlatformMBeanServer();
        ObjectName name = new ObjectName("org.diameterjca:type=Node,name=jmx.example");
        List<Object> values = new ArrayList<>();
        MBeanRegistration management = MBeanRegistration.register(simulated.node(), Runnable::run);
        try (management) {
            for (MBeanAttributeInfo attribute : jmx.getMBeanInfo(name).getAttributes()) {
                values.add(jmx.getAttribute(name, attribute.getName()));
            }
        }
        assertThat(Arrays.deepToString(values.toArray()))
                .contains("a.example", "something other than Diameter")
                .doesNotContain("hush", "wonderland", "776f6e646572");
    }
}
