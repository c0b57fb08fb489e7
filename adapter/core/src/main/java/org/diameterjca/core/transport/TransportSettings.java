package org.diameterjca.core.transport;

import static org.diameterjca.core.config.value.ValueParsers.integerIn;
import static org.diameterjca.core.config.value.ValueParsers.sizeIn;

import java.util.List;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;

/** The settings of the node's ports and connections. */
public final class TransportSettings {
    public static final Setting<List<ListenAddress>> LISTEN = Setting.dependent(
            "listen", "", ListenAddress.parser("listen"), "The addresses to listen on, like tcp://192.0.2.1:3868.");
    public static final Setting<Integer> IO_THREADS =
            Setting.of("ioThreads", "auto", ValueParsers::threads, "The number of I/O threads (event loops).");
    public static final Setting<Integer> SCTP_STREAMS =
            Setting.of("sctpStreams", "32", integerIn(1, 0xffff), "SCTP streams to offer in each direction.");
    public static final Setting<Integer> MAX_CONNECTIONS = Setting.of(
            "maxConnections", "10000", integerIn(1, 10_000_000), "The maximum number of incoming connections.");
    public static final Setting<Integer> MAX_MESSAGE_SIZE = Setting.of(
            "maxMessageSize", "1MiB", sizeIn(4096, 1 << 24).andThen(Long::intValue), "The maximum size of a message.");

    private TransportSettings() {}
}
