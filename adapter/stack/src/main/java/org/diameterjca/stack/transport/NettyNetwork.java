package org.diameterjca.stack.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.util.concurrent.ConcurrentSkipListIntObjMultimap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.support.FileStamps;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.tls.TlsConfig;
import org.diameterjca.stack.tls.TlsContext;
import org.jspecify.annotations.Nullable;

/** The real network. Every thread comes from the given executor, and is given back by {@link #close}. */
public final class NettyNetwork implements Network {
    private static final Log LOG = new Log("transport");
    private static final int PATIENCE_SECONDS = 10;

    private final Executor threads;
    private final int maxMessageSize;
    private final Semaphore freeConnections;
    private final List<NettyEventLoop> loops = new ArrayList<>();
    private final AtomicInteger turn = new AtomicInteger();
    private final List<Channel> listening = new CopyOnWriteArrayList<>();
    private final HostAddresses hostAddresses = new HostAddresses(InetAddress::getAllByName);
    private final Transport tcp = new Tcp();
    private final @Nullable TlsContext tls;
    private @Nullable Transport sctp;
    private @Nullable Transport sctpForTls;
    private @Nullable String sctpProblem;

    static {
        // Netty's listener would stay with the JDK's Flight Recorder, and keep the adapter's class loader. In the RAR,
        // this name is made private along with Netty's classes.
        System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
        // The finalizer that frees Netty's buffers needs this iterator, when the server has closed the class loader.
        new ConcurrentSkipListIntObjMultimap<>(-1).forEach(entry -> {});
    }

    public NettyNetwork(NodeConfig config, Executor threads) throws IOException {
        this.threads = threads;
        TlsConfig files = config.get(TlsConfig.TLS).orElse(null);
        FileStamps tlsFiles = FileStamps.of(files == null ? List.of() : files.files());
        this.tls = files == null ? null : new TlsContext(files, config.originHost(), Clock.systemUTC());
        this.maxMessageSize = config.get(TransportSettings.MAX_MESSAGE_SIZE);
        this.freeConnections = new Semaphore(config.get(TransportSettings.MAX_CONNECTIONS));
        try {
            sctp = new Sctp(config.get(TransportSettings.SCTP_STREAMS), maxMessageSize);
            sctpForTls = new SctpForTls(maxMessageSize);
        } catch (IOException | UnsupportedOperationException e) {
            sctpProblem = "SCTP is not available here (" + describe(e) + "). On Linux, install libsctp1 (lksctp-tools"
                    + " on Red Hat) and load the kernel module with 'modprobe sctp'";
        } catch (LinkageError e) {
            sctpProblem = "SCTP is not available here (" + e + "). Let the adapter see the JDK module jdk.sctp";
        }
        try {
            for (int i = 0; i < config.get(TransportSettings.IO_THREADS); i++) {
                loops.add(NettyEventLoop.start(threads));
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
    public EventLoop nextLoop() {
        return loops.get(Math.floorMod(turn.getAndIncrement(), loops.size()));
    }

    @Override
    public Optional<String> sctpProblem() {
        return Optional.ofNullable(sctpProblem);
    }

    @Override
    public ListenAddress listen(ListenAddress address, Consumer<Link> acceptor) throws IOException {
        Transport transport = transport(address.sctp(), address.tls());
        try {
            List<InetAddress> hosts = resolve(address.hosts());
            Channel channel = transport.newServerChannel();
            channel.pipeline()
                    .addLast(new Acceptor(
                            freeConnections,
                            child -> accept(child, transport, link -> {
                                acceptor.accept(link);
                                if (address.tls()) {
                                    link.startTls(false, null, () -> {});
                                }
                            })));
            await(((NettyEventLoop) nextLoop()).netty().register(channel));
            listening.add(channel);
            await(channel.bind(new InetSocketAddress(hosts.get(0), address.port())));
            for (InetAddress host : hosts.subList(1, hosts.size())) {
                transport.addAddress(channel, host);
            }
            return new ListenAddress(
                    address.sctp(),
                    address.tls(),
                    address.hosts(),
                    ((InetSocketAddress) channel.localAddress()).getPort());
        } catch (IOException | ChannelException e) {
            throw new IOException("Can't listen on " + address + ": " + describe(e), e);
        } finally {
            leaveCallersThread();
        }
    }

    private void accept(Channel channel, Transport transport, Consumer<Link> acceptor) {
        NettyEventLoop loop = (NettyEventLoop) nextLoop();
        // From another thread, the listener could come too late for the first read.
        loop.execute(() -> loop.netty().register(channel).addListener(registered -> {
            channel.closeFuture().addListener(closed -> freeConnections.release());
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
            NettyLink link = new NettyLink(channel, transport, loop, maxMessageSize, tls);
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
    public Runnable dial(EventLoop loop, DiameterUri uri, List<String> localAddresses, DialListener listener) {
        Transport transport = transport(uri.transport() == DiameterUri.Transport.SCTP, uri.secure());
        ConnectAttempt dial = new ConnectAttempt((NettyEventLoop) loop, transport, maxMessageSize, tls, listener);
        dial.start(threads, hostAddresses, uri, localAddresses);
        return dial::cancel;
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener) throws IOException {
        try {
            return NettyUdpSocket.open((NettyEventLoop) loop, address, listener);
        } finally {
            leaveCallersThread();
        }
    }

    /** Making a channel sets thread-locals. */
    private void leaveCallersThread() {
        if (loops.stream().noneMatch(EventLoop::isCurrent)) {
            NettyEventLoop.leaveThread();
        }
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
    }

    private Transport transport(boolean wantsSctp, boolean secure) {
        return wantsSctp ? Objects.requireNonNull(secure ? sctpForTls : sctp, sctpProblem) : tcp;
    }

    private static void await(ChannelFuture operation) throws IOException {
        if (!operation.awaitUninterruptibly(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            throw new IOException("the server gave the adapter no thread within " + PATIENCE_SECONDS + "s");
        }
        if (!operation.isSuccess()) {
            throw new IOException(describe(operation.cause()), operation.cause());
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
