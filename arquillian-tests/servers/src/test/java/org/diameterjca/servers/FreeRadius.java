package org.diameterjca.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diameterjca.interop.Prerequisites;

/** FreeRADIUS on loopback, with a users file and the secret {@link #SECRET}. */
final class FreeRadius implements AutoCloseable {
    static final String SECRET = "testing123";

    private static final String CONFIG = """
    client loopback {
        ipaddr = 127.0.0.1
        secret = %s
    }
    correct_escapes = true
    max_requests = 100000
    security {
        reject_delay = 0
    }
    modules {
        files {
            filename = %s
        }
        preprocess {
        }
        expr {
        }
        expiration {
        }
        pap {
        }
        chap {
        }
        mschap {
        }
        eap {
            %s
        }
        always ok {
            rcode = ok
        }
    }
    server default {
        listen {
            type = auth
            ipaddr = 127.0.0.1
            port = %d
        }
        listen {
            type = acct
            ipaddr = 127.0.0.1
            port = %d
        }
        listen {
            type = coa
            ipaddr = 127.0.0.1
            port = %d
        }
        recv-coa {
            ok
        }
        authorize {
            preprocess
            chap
            mschap
            eap {
                ok = return
            }
            files
            expiration
            pap
        }
        authenticate {
            eap
            mschap
            Auth-Type MS-CHAP {
                mschap
            }
            Auth-Type PAP {
                pap
            }
            Auth-Type CHAP {
                chap
            }
        }
        accounting {
            ok
        }
    }
    """;

    final int port = FreePorts.udpPair();
    /** Where it acknowledges Disconnect- and CoA-Requests, as a NAS would. */
    final int coaPort = freeUdpPortBeside(port);

    private final Launched server;

    FreeRadius(String users) throws IOException {
        this(users, "default_eap_type = md5\nmd5 {\n}");
    }

    /** With PEAP and MSCHAPv2 inside it, under a new certificate in {@code folder/server.pem}. */
    static FreeRadius withPeap(String users, Path folder) throws IOException, InterruptedException {
        String openssl = Prerequisites.requireProgram("openssl", "openssl");
        Launched.run(
                folder,
                List.of(
                        openssl,
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-subj",
                        "/CN=home.example.org",
                        "-keyout",
                        "server.key",
                        "-out",
                        "server.pem"));
        return new FreeRadius(users, """
        default_eap_type = peap
        tls-config own {
            private_key_file = %1$s/server.key
            certificate_file = %1$s/server.pem
        }
        peap {
            tls = own
            default_eap_type = mschapv2
            virtual_server = default
        }
        mschapv2 {
        }
        """.formatted(folder));
    }

    private FreeRadius(String users, String eap) throws IOException {
        String program = Prerequisites.requireProgram("freeradius", "freeradius");
        Path folder = Folders.create("freeradius");
        Files.writeString(folder.resolve("users"), users);
        Files.writeString(
                folder.resolve("radiusd.conf"),
                CONFIG.formatted(SECRET, folder.resolve("users"), eap, port, port + 1, coaPort));
        server = new Launched(List.of(program), "-X", "-d", folder);
        server.awaitOutput("Ready to process requests");
    }

    private static int freeUdpPortBeside(int taken) throws IOException {
        int port = FreePorts.udpPair();
        return port == taken || port == taken + 1 ? freeUdpPortBeside(taken) : port;
    }

    /** Every packet, with its attributes. */
    String log() throws IOException {
        return server.output();
    }

    @Override
    public void close() {
        server.close();
    }
}
