package org.diameterjca.core.discovery;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.diameterjca.core.support.Log;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Flags;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.ResolverConfig;
import org.xbill.DNS.Section;
import org.xbill.DNS.Type;

/** Asks DNS on the caller's thread. The messages are dnsjava's; its resolvers would start threads of their own. */
final class DnsClient {
    private static final Log LOG = new Log("discovery");
    private static final int PATIENCE_MILLIS = 2000;
    private static final int ROUNDS = 2;
    private static final int MAX_MESSAGE = 0xffff;

    private final List<InetSocketAddress> configured;
    private final Set<Closeable> sockets = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    DnsClient(List<InetSocketAddress> configured) {
        this.configured = configured;
    }

    /** The answer section, with any aliases on the way; empty if there is no such name or record. */
    List<Record> query(Name name, int type) throws IOException {
        List<InetSocketAddress> servers =
                configured.isEmpty() ? ResolverConfig.getCurrentConfig().servers() : configured;
        String problem = "there is no DNS server";
        IOException cause = null;
        for (int i = 0; i < ROUNDS * servers.size(); i++) {
            InetSocketAddress server = servers.get(i % servers.size());
            try {
                return ask(Message.newQuery(Record.newRecord(name, type, DClass.IN)), server);
            } catch (IOException e) {
                cause = e;
                problem = server + ": "
                        + Objects.requireNonNullElse(
                                e.getMessage(), e.getClass().getSimpleName());
            }
        }
        throw new IOException("the " + Type.string(type) + " query for " + name + " failed at " + problem, cause);
    }

    /** Ends the queries that are under way. */
    void close() {
        closed = true;
        for (Closeable socket : sockets) {
            try {
                socket.close();
            } catch (IOException e) {
                LOG.debug("A DNS socket could not be closed early, and will time out: " + e);
            }
        }
    }

    private List<Record> ask(Message query, InetSocketAddress server) throws IOException {
        Message response = overUdp(query, server);
        if (response.getHeader().getFlag(Flags.TC)) {
            response = overTcp(query, server);
        }
        if (response.getRcode() != Rcode.NOERROR && response.getRcode() != Rcode.NXDOMAIN) {
            throw new IOException(Rcode.string(response.getRcode()));
        }
        if (response.getHeader().getID() != query.getHeader().getID()
                || !query.getQuestion().equals(response.getQuestion())) {
            throw new IOException("it answered another question");
        }
        return response.getSection(Section.ANSWER);
    }

    private Message overUdp(Message query, InetSocketAddress server) throws IOException {
        DatagramSocket socket = new DatagramSocket();
        try (socket) {
            register(socket);
            socket.connect(server);
            socket.setSoTimeout(PATIENCE_MILLIS);
            byte[] octets = query.toWire();
            socket.send(new DatagramPacket(octets, octets.length));
            DatagramPacket packet = new DatagramPacket(new byte[MAX_MESSAGE], MAX_MESSAGE);
            socket.receive(packet);
            return new Message(Arrays.copyOf(packet.getData(), packet.getLength()));
        } finally {
            sockets.remove(socket);
        }
    }

    private Message overTcp(Message query, InetSocketAddress server) throws IOException {
        Socket socket = new Socket();
        try (socket) {
            register(socket);
            socket.connect(server, PATIENCE_MILLIS);
            socket.setSoTimeout(PATIENCE_MILLIS);
            byte[] octets = query.toWire();
            socket.getOutputStream()
                    .write(ByteBuffer.allocate(2 + octets.length)
                            .putShort((short) octets.length)
                            .put(octets)
                            .array());
            DataInputStream input = new DataInputStream(socket.getInputStream());
            return new Message(input.readNBytes(input.readUnsignedShort()));
        } finally {
            sockets.remove(socket);
        }
    }

    private void register(Closeable socket) throws IOException {
        sockets.add(socket);
        if (closed) {
            throw new IOException("the node has stopped");
        }
    }
}
