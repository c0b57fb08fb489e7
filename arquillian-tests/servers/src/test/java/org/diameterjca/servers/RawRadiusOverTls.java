package org.diameterjca.servers;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.List;
import java.util.Random;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.interop.Prerequisites;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;

/** A client of RADIUS over TLS that sends whatever a test says. */
final class RawRadiusOverTls {
    private static final int TIMEOUT_MILLIS = 40_000;

    private RawRadiusOverTls() {}

    static PacketCodec codec() {
        return new PacketCodec(new SharedSecret("radsec"), false, new Random(1), RadiusDictionary.standard());
    }

    static byte[] request(PacketCode code) {
        return codec().writeRequest(new Packet(code, List.of(Attribute.of(AttributeType.USER_NAME, "bob"))), 1);
    }

    /** The next packet, or nothing if the connection ends. */
    static byte[] replyTo(SSLSocket socket, byte[] packet) throws IOException {
        try {
            socket.getOutputStream().write(packet);
            byte[] start = socket.getInputStream().readNBytes(4);
            return start.length < 4
                    ? start
                    : AttributeEncryption.concat(
                            start,
                            socket.getInputStream()
                                    .readNBytes(ByteBuffer.wrap(start).getChar(2) - 4));
        } catch (SSLException | SocketException closed) {
            return new byte[0];
        }
    }

    /** The folder has the client's certificate with its key, and ca.pem. */
    static SSLSocket connect(Path folder, String certificate, int port) throws Exception {
        Launched.run(
                folder,
                List.of(
                        Prerequisites.requireProgram("openssl", "openssl"),
                        "pkcs12",
                        "-export",
                        "-in",
                        certificate,
                        "-out",
                        "client.p12",
                        "-passout",
                        "pass:pw"));
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(KeyStore.getInstance(folder.resolve("client.p12").toFile(), "pw".toCharArray()), "pw".toCharArray());
        KeyStore anchors = KeyStore.getInstance("PKCS12");
        anchors.load(null, null);
        anchors.setCertificateEntry(
                "ca",
                CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(Files.readAllBytes(folder.resolve("ca.pem")))));
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(anchors);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        return socket;
    }
}
