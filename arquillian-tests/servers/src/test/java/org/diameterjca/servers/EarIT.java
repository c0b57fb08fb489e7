package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import org.diameterjca.servers.beans.JmxServlet;
import org.jboss.arquillian.container.test.api.Deployer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.arquillian.test.api.ArquillianResource;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The sample's EAR, with the adapter inside, on any full server. One deployment follows the other, with no restart. */
@ExtendWith(ArquillianExtension.class)
class EarIT {
    private static final EnterpriseArchive SAMPLE = ShrinkWrap.createFromZipFile(
            EnterpriseArchive.class,
            Folders.PROJECT.resolve("sample-ear/ear/target/diameter-sample.ear").toFile());

    @ArquillianResource
    private Deployer deployer;

    @Deployment(name = "sample", managed = false, testable = false)
    static EnterpriseArchive sample() {
        return SAMPLE;
    }

    @Deployment(name = "jmx", testable = false)
    static WebArchive jmx() {
        return Wars.of("jmx", JmxServlet.class);
    }

    @Test
    void servesAndSendsAsBuiltAndAlsoWithOtherVersionsOfTheAdaptersLibraries() throws Exception {
        deployAndUse();
        SAMPLE.addAsLibraries(Wars.otherLibraryVersions()); // lib/ comes before the RAR's own jars
        deployAndUse();
    }

    private void deployAndUse() throws Exception {
        deployer.deploy("sample");
        SampleTour.take("/diameter-sample");
        assertThat(Http.call("/jmx/jmx", "")).startsWith("org.diameterjca:type=Node,name=aaa.example.com 3 ");
        deployer.undeploy("sample");
        assertThat(Http.call("/jmx/jmx", "")).isEmpty();
        new ServerSocket(Adapter.FIRST.port, 1, InetAddress.getLoopbackAddress()).close();
    }
}
