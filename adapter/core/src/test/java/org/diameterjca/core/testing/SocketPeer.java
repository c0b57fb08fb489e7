package org.diameterjca.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.hex;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.HexFormat;
import org.diameterjca.core.Node;
import org.diameterjca.core.transport.ListenAddress;

/** A peer on a plain blocking socket, which shares no code with the stack. Messages are in hexadecimal. */
public final class SocketPeer implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 20_000;

    private final Socket socket;
    private final DataInputStream input;

    public SocketPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
        input = new DataInputStream(socket.getInputStream());
    }

    /** To the node's first listener. */
    public static SocketPeer connect(Node node) throws IOException {
        ListenAddress address = node.listening().get(0);
        return new SocketPeer(new Socket(address.hosts().get(0), address.port()));
    }

    public static SocketPeer open(Node node, String host) throws IOException {
        SocketPeer peer = connect(node);
        assertThat(peer.ask(cer(host))).contains(avp(268, 2001));
        return peer;
    }

    public void write(String octets) throws IOException {
        socket.getOutputStream().write(bytes(octets));
    }

    public String read() throws IOException {
        int first = input.readInt();
        byte[] rest = new byte[(first & 0xffffff) - 4];
        input.readFully(rest);
        return "%08x".formatted(first) + hex(rest);
    }

    public String ask(String request) throws IOException {
        write(request);
        return read();
    }

    public static int hopByHopId(String message) {
        return HexFormat.fromHexDigits(message, 24, 32);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
