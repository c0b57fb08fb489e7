package org.diameterjca.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import org.diameterjca.interop.Protocol;

/** Ports for the tests' servers. */
final class FreePorts {
    static final int HTTP = next();

    private FreePorts() {}

    static int next() {
        try {
            return Protocol.TCP.freePort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The first of two in a row. */
    static int udpPair() throws IOException {
        while (true) {
            try (DatagramSocket first = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                new DatagramSocket(first.getLocalPort() + 1, first.getLocalAddress()).close();
                return first.getLocalPort();
            } catch (BindException | IllegalArgumentException taken) {
                continue;
            }
        }
    }
}
