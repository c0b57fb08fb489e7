package org.diameterjca.interop;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A certification authority made by OpenSSL. Each name has NAME.pem and NAME.key: "aaa" is our node's, "nas" the
 * partner's, and authority.sh lists the others.
 */
public record Authority(Path directory) {
    public static Authority shared() throws IOException, InterruptedException {
        Prerequisites.requireProgram("openssl", "openssl");
        return new Authority(
                PartnerBuild.of(List.of("authority.sh"), directory -> Programs.run("sh", directory + "/authority.sh")));
    }

    public Path file(String name) {
        return directory.resolve(name);
    }

    /** For a node with that certificate, which knows the revoked ones. */
    public String settings(String name) {
        return " tlsCertificate=%s tlsKey=%s tlsTrust=%s tlsRevocationList=%s "
                .formatted(file(name + ".pem"), file(name + ".key"), file("ca.pem"), file("ca.crl"));
    }

    String freeDiameterSettings() {
        return "NoRelay; TLS_Cred = \"%s\", \"%s\"; TLS_CA = \"%s\"; TLS_DH_File = \"%s\";\n"
                .formatted(file("nas.pem"), file("nas.key"), file("ca.pem"), file("dh.pem"));
    }
}
