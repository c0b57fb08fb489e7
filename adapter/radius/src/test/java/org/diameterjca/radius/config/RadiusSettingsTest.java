package org.diameterjca.radius.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.testing.TestPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadiusSettingsTest {
    private static final String NODE = "originHost=a.example\noriginRealm=example\nradiusServer.s.address=192.0.2.1\n";

    @TempDir
    Path folder;

    private NodeConfig file(String lines) throws Exception {
        return TestPlugins.settings()
                .addFile(Files.writeString(folder.resolve("node.properties"), NODE + lines))
                .parse();
    }

    static Stream<Arguments> secrets() {
        return Stream.of(
                Arguments.of("a#b,c\"d", "a#b,c\"d"),
                Arguments.of("\" a  #b, c=d\\\"", " a  #b, c=d\\"),
                Arguments.of("'say \"x\"'", "say \"x\""),
                Arguments.of("abc==", "abc=="));
    }

    @ParameterizedTest
    @MethodSource("secrets")
    void aSecretIsTakenAsWrittenAndNeverPrinted(String written, String meant) throws Exception {
        NodeConfig inFile = file("radiusServer.s.secret = " + written + " \r\n");
        NodeConfig inline = TestPlugins.settings()
                .addInline("radiusServer.s.secret=" + written + ", " + NODE, "settings")
                .parse();

        assertThat(inFile.get(RadiusSettings.RADIUS).servers().get(0).secret()).isEqualTo(new SharedSecret(meant));
        assertThat(inline.get(RadiusSettings.RADIUS)).isEqualTo(inFile.get(RadiusSettings.RADIUS));
        assertThat(inFile.toString()).doesNotContain(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hush # why", "#hush", "hush hush", "hush\\", "\"hush", "\"hush\"hush\""})
    void anAmbiguousSecretIsRefusedWithoutShowingIt(String written) {
        assertThatThrownBy(() -> file("radiusServer.s.secret = " + written))
                .hasMessageContainingAll("line 4", "put it in quotes")
                .hasMessageNotContaining("hush");
    }

    @Test
    void everyMistakeIsNamed() {
        assertThatThrownBy(() -> file("""
        radiusServer.t.address = radius.example.com
        radiusClient.a.address = 192.0.2.0/24
        radiusClient.b.address = 192.0.2.0/24
        route.r.realm = *
        route.r.radiusServers = u
        """))
                .hasMessageContainingAll(
                        "radiusServer.s.secret: it is required",
                        "'radius.example.com' is not an IP address",
                        "radiusClient.a already has",
                        "radiusListen: it is required",
                        "there is no radiusServer.u.address");
    }

    @Test
    void tlsNeedsNoSecretAndHasItsOwnPort() throws Exception {
        RadiusConfig config = file("""
        radiusServer.s.secret = s
        tlsCertificate = own.pem
        tlsTrust = ca.pem
        radiusListen = tls://192.0.2.9
        radiusClient.a.certificateName = Proxy.Example.Net
        radiusServer.t.address = TLS://[2001:db8::1]
        radiusServer.t.certificateName = home.example.org
        """).get(RadiusSettings.RADIUS);

        assertThat(config.ports().get(0).address().getPort()).isEqualTo(2083);
        assertThat(config.clients().get(0).certificateName()).isEqualTo("proxy.example.net");
        assertThat(config.servers())
                .contains(new RadiusConfig.Server(
                        "t",
                        new InetSocketAddress("2001:db8::1", 2083),
                        2083,
                        new SharedSecret("radsec"),
                        false,
                        "home.example.org"));
    }

    @Test
    void everyMistakeAboutTlsIsNamed() {
        assertThatThrownBy(() -> file("""
        radiusListen = auth://192.0.2.9
        radiusClient.a.certificateName = proxy.example.net
        radiusClient.b.certificateName = proxy.example.net
        radiusClient.c.secret = s
        radiusServer.s.certificateName = home.example.org
        radiusServer.t.address = tls://192.0.2.2
        radiusServer.t.accountingPort = 1813
        """))
                .hasMessageContainingAll(
                        "radiusClient.a.certificateName: TLS needs tlsCertificate",
                        "radiusClient.a already has it",
                        "radiusClient.c.address: it is required",
                        "needs a tls:// port",
                        "radiusServer.s.certificateName: it needs an address with tls://",
                        "radiusServer.t.certificateName: it is required with tls://",
                        "one port takes logins and accounting");
    }
}
