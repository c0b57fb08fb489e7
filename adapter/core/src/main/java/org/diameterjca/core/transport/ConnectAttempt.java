package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.diameterjca.api.value.DiameterUri;
import org.jspecify.annotations.Nullable;

/** One attempt to connect, to each address of a name in turn. Apart from looking names up, it runs on its loop. */
final class ConnectAttempt {
    /** How long one address of a name may keep the others waiting. */
    private static final int PATIENCE_MILLIS = 2000;

    private final NettyEventLoop loop;
    private final Transport transport;
    private final LinkSettings settings;
    private final Network.ConnectListener listener;
    private final Queue<InetSocketAddress> untried = new ArrayDeque<>();
    private List<InetAddress> local = List.of();
    private @Nullable Channel channel;
    private boolean over;

    ConnectAttempt(NettyEventLoop loop, Transport transport, LinkSettings settings, Network.ConnectListener listener) {
        this.loop = loop;
        this.transport = transport;
        this.settings = settings;
        this.listener = listener;
    }

    /** Looking a name up blocks, so it gets a thread of its own. */
    void start(Executor threads, HostAddresses addresses, DiameterUri uri, List<String> localHosts) {
        try {
            threads.execute(() -> resolve(addresses, uri, localHosts));
        } catch (RejectedExecutionException e) {
            loop.execute(() -> fail(e));
        }
    }

    void cancel() {
        if (!over && channel != null) {
            channel.close();
        }
        over = true;
    }

    private void resolve(HostAddresses addresses, DiameterUri uri, List<String> localHosts) {
        Runnable next;
        try {
            List<InetSocketAddress> remote = addresses.of(uri.host()).stream()
                    .filter(listener::mayConnectTo)
                    .map(address -> new InetSocketAddress(address, uri.port()))
                    .toList();
            List<InetAddress> own = NettyNetwork.resolve(localHosts);
            if (remote.isEmpty()) {
                throw new UnknownHostException(uri.host() + " is not in allowedAddresses");
            }
            next = () -> {
                untried.addAll(remote);
                local = own;
                step(this::open);
            };
        } catch (UnknownHostException e) {
            next = () -> fail(e);
        }
        if (!loop.netty().isShuttingDown()) {
            loop.execute(next);
        }
    }

    private void open() throws IOException {
        InetSocketAddress remote = untried.remove();
        Channel opened = transport.newChannel();
        channel = opened;
        opened.config().setConnectTimeoutMillis(untried.isEmpty() ? 0 : PATIENCE_MILLIS); // 0: the peer's timer decides
        ChannelFuture registered = loop.netty().register(opened);
        transport.configure(opened);
        if (local.isEmpty()) {
            after(registered, () -> connect(opened, remote));
            return;
        }
        after(opened.bind(new InetSocketAddress(local.get(0), 0)), () -> {
            for (InetAddress address : local.subList(1, local.size())) {
                transport.addAddress(opened, address);
            }
            connect(opened, remote);
        });
    }

    private void connect(Channel opened, InetSocketAddress remote) {
        after(opened.connect(remote), () -> {
            Link link = new NettyLink(opened, transport, loop, settings);
            over = true;
            listener.onConnected(link);
        });
    }

    private interface Step {
        void run() throws IOException;
    }

    private void after(ChannelFuture operation, Step next) {
        operation.addListener(done -> {
            if (done.isSuccess()) {
                step(next);
            } else {
                fail(done.cause());
            }
        });
    }

    private void step(Step step) {
        try {
            if (!over) {
                step.run();
            }
        } catch (IOException | ChannelException e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        if (!over && !untried.isEmpty()) {
            if (channel != null) {
                channel.close();
            }
            step(this::open);
        } else if (!over) {
            cancel();
            listener.onFailed(NettyNetwork.describe(cause));
        }
    }
}
