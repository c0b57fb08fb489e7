package org.diameterjca.core.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.tls.Certificates;
import org.diameterjca.core.tls.TlsContext;
import org.jspecify.annotations.Nullable;

/** The TLS of one link, from its handshake until the peer's certificate lapses. */
final class TlsLayer {
    private final TlsContext tls;
    private final Link link;
    private final Consumer<String> failure;
    private List<X509Certificate> chain = List.of();
    private volatile boolean closed;
    private volatile EventLoop.Timer nextCheck = EventLoop.Timer.NONE;

    TlsLayer(TlsContext tls, Link link, Consumer<String> failure) {
        this.tls = tls;
        this.link = link;
        this.failure = failure;
    }

    /** A failed handshake comes to the link as an exception, after the alert that tells the peer why. */
    void start(ChannelHandlerContext linkContext, boolean client, @Nullable String host, Runnable secured) {
        SslHandler handler = new SslHandler(tls.newEngine(client, PeerConfig.ANY_HOST.equals(host) ? null : host));
        handler.setHandshakeTimeoutMillis(0); // capabilitiesTimeout covers it
        handler.handshakeFuture().addListener(handshake -> {
            if (handshake.isSuccess()) {
                onHandshake(handler.engine().getSession(), host, secured);
            }
        });
        linkContext.channel().closeFuture().addListener(done -> {
            closed = true;
            nextCheck.cancel();
        });
        linkContext.pipeline().addBefore(linkContext.name(), null, handler);
    }

    boolean isEstablished() {
        return !chain.isEmpty();
    }

    Optional<String> nameProblem(String host) {
        return host.equals(PeerConfig.ANY_HOST) ? Optional.empty() : Certificates.nameProblem(chain.get(0), host);
    }

    private void onHandshake(SSLSession session, @Nullable String host, Runnable secured) {
        try {
            chain = Stream.of(session.getPeerCertificates())
                    .map(X509Certificate.class::cast)
                    .toList();
        } catch (SSLPeerUnverifiedException e) {
            failure.accept("it has no certificate");
            return;
        }
        // A resumed session has skipped the check of the certificate.
        tls.lapse(chain)
                .or(() -> host == null ? Optional.empty() : nameProblem(host))
                .ifPresentOrElse(failure, () -> {
                    planCheck();
                    secured.run();
                });
    }

    private void planCheck() {
        if (!closed) {
            nextCheck = link.loop()
                    .schedule(TlsContext.CHECK_INTERVAL, () -> link.loop().execute(this::check));
        }
    }

    /** RFC 6733 section 13.1: a peer lasts no longer than its certificate. */
    private void check() {
        tls.lapse(chain).ifPresentOrElse(failure, this::planCheck);
    }
}
