package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.util.concurrent.ConcurrentSkipListIntObjMultimap;
import io.netty.util.internal.PlatformDependent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.support.FileStamps;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.support.TaskPool;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.tls.TlsContext;
import org.jspecify.annotations.Nullable;

/** The real network. Every thread comes from the given executor, and is given back by {@link #close}. */
public final class NettyNetwork implements Network {
    private static final Log LOG = new Log("transport");
    private static final int PATIENCE_SECONDS = 10;

    private static final int BLOCKING_WORKERS = 256;
    private static final int BLOCKING_TASKS = 65_536;

    private final Executor host;
    private final TaskPool threads;
    private final LinkSettings links;
    private final List<NettyEventLoop> loops = new ArrayList<>();
    private final AtomicInteger turn = new AtomicInteger();
    private final List<Channel> listening = new CopyOnWriteArrayList<>();
    private final HostAddresses hostAddresses = new HostAddresses(InetAddress::getAllByName);
    private final Transport tcp = new Tcp();
    private @Nullable Transport sctp;
    private @Nullable Transport sctpForTls;
    private @Nullable String sctpProblem;

    static {
        initializeNettyWithoutFlightRecorder();
        // The finalizer that frees Netty's buffers needs this iterator, when the server has closed the class loader.
        new ConcurrentSkipListIntObjMultimap<>(-1).forEach(entry -> {});
    }

    /**
     * Netty's listener would stay with the JDK's Flight Recorder, and keep the adapter's class loader. Netty's only
     * switch is a property that it reads once, so it is set just for that moment.
     */
    private static void initializeNettyWithoutFlightRecorder() {
        String key = "io.netty.jfr.enabled";
        if (System.getProperties().putIfAbsent(key, "false") == null) {
            try {
                PlatformDependent.isJfrEnabled();
            } finally {
                System.clearProperty(key);
            }
        }
    }

    public NettyNetwork(NodeConfig config, Executor host) throws IOException {
        this.host = host;
        TlsConfig files = config.get(TlsConfig.TLS).orElse(null);
        FileStamps tlsFiles = FileStamps.of(files == null ? List.of() : files.files());
        TlsContext tls = files == null ? null : new TlsContext(files, config.originHost(), Clock.systemUTC());
        int maxMessageSize = config.get(TransportSettings.MAX_MESSAGE_SIZE);
        this.links = new LinkSettings(maxMessageSize, tls, config.get(TransportSettings.MAX_CONNECTIONS));
        try {
            sctp = new Sctp(config.get(TransportSettings.SCTP_STREAMS), maxMessageSize);
            sctpForTls = new SctpForTls(maxMessageSize);
        } catch (IOException | UnsupportedOperationException e) {
            sctpProblem = "SCTP is not available here (" + describe(e) + "). On Linux, install libsctp1 (lksctp-tools"
                    + " on Red Hat) and load the kernel module with 'modprobe sctp'";
        } catch (LinkageError e) {
            sctpProblem = "SCTP is not available here (" + e + "). Let the adapter see the JDK module jdk.sctp";
        }
        this.threads = TaskPool.start(host, BLOCKING_WORKERS, BLOCKING_TASKS);
        try {
            for (int i = 0; i < config.get(TransportSettings.IO_THREADS); i++) {
                loops.add(NettyEventLoop.start(host));
            }
        } catch (RejectedExecutionException e) {
            close();
            throw e;
        }
        if (tls != null) {
            files().watch(tlsFiles, tls::reload);
        }
    }

    @Override
    public Executor threads() {
        return threads;
    }

    @Override
    public TaskExecutor newExecutor(int maxWorkers, int capacity) {
        return TaskPool.start(host, maxWorkers, capacity);
    }

    @Override
    public EventLoop nextLoop() {
        return loops.get(Math.floorMod(turn.getAndIncrement(), loops.size()));
    }

    @Override
    public Optional<String> sctpProblem() {
        return Optional.ofNullable(sctpProblem);
    }

    @Override
    public ListenAddress listen(ListenAddress address, Consumer<Link> acceptor) throws IOException {
        NettyEventLoop loop = (NettyEventLoop) nextLoop();
        try {
            List<InetAddress> hosts = resolve(address.hosts());
            // Making a channel sets thread-locals, which must not stay on the caller's thread.
            FutureTask<Integer> binding = new FutureTask<>(() -> bind(loop, address, hosts, acceptor));
            loop.execute(binding);
            return new ListenAddress(address.sctp(), address.tls(), address.hosts(), await(binding));
        } catch (IOException e) {
            throw new IOException("Can't listen on " + address + ": " + describe(e), e);
        }
    }

    /** On the loop, where registering and binding complete at once. Returns the port. */
    private int bind(NettyEventLoop loop, ListenAddress address, List<InetAddress> hosts, Consumer<Link> acceptor)
            throws IOException {
        Transport transport = transport(address.sctp(), address.tls());
        Channel channel = transport.newServerChannel();
        channel.pipeline()
                .addLast(new Acceptor(
                        links.connections(),
                        child -> accept(child, transport, link -> {
                            acceptor.accept(link);
                            if (address.tls()) {
                                link.startTls(false, null, () -> {});
                            }
                        })));
        loop.netty().register(channel).syncUninterruptibly();
        listening.add(channel);
        channel.bind(new InetSocketAddress(hosts.get(0), address.port())).syncUninterruptibly();
        for (InetAddress other : hosts.subList(1, hosts.size())) {
            transport.addAddress(channel, other);
        }
        return ((InetSocketAddress) channel.localAddress()).getPort();
    }

    private void accept(Channel channel, Transport transport, Consumer<Link> acceptor) {
        NettyEventLoop loop = (NettyEventLoop) nextLoop();
        // From another thread, the listener could come too late for the first read.
        loop.execute(() -> loop.netty().register(channel).addListener(registered -> {
            links.connections().onRegistered(channel);
            try {
                transport.configure(channel);
                link(channel, transport, loop, acceptor);
            } catch (IOException | ChannelException e) {
                closeEnded(channel, e);
            }
        }));
    }

    private void link(Channel channel, Transport transport, NettyEventLoop loop, Consumer<Link> acceptor) {
        try {
            NettyLink link = new NettyLink(channel, transport, loop, links);
            link.onRestart(current -> link(channel, transport, current, acceptor));
            acceptor.accept(link);
        } catch (IOException | ChannelException e) {
            closeEnded(channel, e);
        }
    }

    private static void closeEnded(Channel channel, Exception cause) {
        LOG.debug("A connection ended as it was accepted: " + describe(cause));
        channel.close();
    }

    @Override
    public Runnable dial(EventLoop loop, DiameterUri uri, List<String> localAddresses, ConnectListener listener) {
        Transport transport = transport(uri.transport() == DiameterUri.Transport.SCTP, uri.secure());
        ConnectAttempt dial = new ConnectAttempt((NettyEventLoop) loop, transport, links, listener);
        dial.start(threads, hostAddresses, uri, localAddresses);
        return dial::cancel;
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener) throws IOException {
        return NettyUdpSocket.open((NettyEventLoop) loop, address, false, listener);
    }

    @Override
    public List<UdpSocket> bindOnEachLoop(InetSocketAddress address, Function<EventLoop, UdpSocket.Listener> listeners)
            throws IOException {
        if (loops.size() == 1 || !NettyUdpSocket.canSharePort()) {
            return Network.super.bindOnEachLoop(address, listeners);
        }
        InetSocketAddress free = NettyUdpSocket.checkFree(address);
        List<UdpSocket> sockets = new ArrayList<>();
        for (NettyEventLoop loop : loops) {
            sockets.add(NettyUdpSocket.open(loop, free, true, listeners.apply(loop)));
        }
        return sockets;
    }

    @Override
    public void stopListening() {
        listening.forEach(channel -> channel.close().awaitUninterruptibly(PATIENCE_SECONDS, TimeUnit.SECONDS));
        listening.clear();
    }

    @Override
    public void close() {
        loops.forEach(loop -> loop.netty().shutdownGracefully(0, PATIENCE_SECONDS, TimeUnit.SECONDS));
        loops.forEach(
                loop -> loop.netty().terminationFuture().awaitUninterruptibly(PATIENCE_SECONDS, TimeUnit.SECONDS));
        threads.queue().stop(Duration.ofSeconds(1));
    }

    private Transport transport(boolean wantsSctp, boolean secure) {
        return wantsSctp ? Objects.requireNonNull(secure ? sctpForTls : sctp, sctpProblem) : tcp;
    }

    private static <T> T await(FutureTask<T> operation) throws IOException {
        try {
            return operation.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new IOException("the server gave the adapter no thread within " + PATIENCE_SECONDS + "s", e);
        } catch (ExecutionException e) {
            throw new IOException(describe(Objects.requireNonNull(e.getCause())), e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the start was interrupted", e);
        }
    }

    static List<InetAddress> resolve(List<String> hosts) throws UnknownHostException {
        List<InetAddress> addresses = new ArrayList<>();
        for (String host : hosts) {
            addresses.add(InetAddress.getByName(host));
        }
        return addresses;
    }

    static String describe(Throwable failure) {
        return Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
    }
}
