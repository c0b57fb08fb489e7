package org.diameterjca.stack.e2e;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.stack.e2e.config.E2eConfig;
import org.diameterjca.stack.e2e.config.E2eSettings;
import org.diameterjca.stack.peer.CapabilitiesExtension;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.routing.EndToEndSecurity;
import org.diameterjca.stack.support.FileStamps;
import org.diameterjca.stack.transport.EventLoop;
import org.diameterjca.stack.transport.Network;
import org.jspecify.annotations.Nullable;

/** A node's end-to-end security, by draft-calhoun-diameter-proxy-04 as docs/secure-proxying.md specifies it. */
public final class SecureProxying implements EndToEndSecurity, CapabilitiesExtension {
    private final SecureAvps codes;
    private final OwnKeys keys;
    private final PublicKeyDirectory directory;
    private final InboundVerification inbound;
    private final OutboundProtection outbound;

    private SecureProxying(LocalNode local, E2eConfig config, Network network, Clock clock, RandomGenerator random)
            throws IOException {
        String host = local.config().originHost();
        EventLoop loop = network.nextLoop();
        FileStamps files = FileStamps.of(config.files().paths());
        OwnKeys own = new OwnKeys(config.files(), host, clock);
        this.keys = own;
        this.codes = new SecureAvps(config.vendorId());
        this.directory = new PublicKeyDirectory(() -> own.current().authorities(), clock);
        CryptoExecutor workers = new CryptoExecutor(network.threads(), config.threads());
        CertificateDownloader downloads =
                new CertificateDownloader(config.allowedUrls(), network.threads(), loop::nanoTime);
        E2eContext context = new E2eContext(
                local,
                config,
                codes,
                keys,
                new Signer(host, config, codes, keys, directory, clock, random),
                new Verifier(host, codes, directory, downloads, workers),
                workers);
        this.inbound =
                new InboundVerification(context, new ReplayCache(clock, config.maxAge(), config.replayCacheSize()));
        this.outbound = new OutboundProtection(context);
        network.files().watch(files, own::reload);
    }

    /** If a file can't be used, it closes the network, and throws with the setting, the file and what is wrong. */
    public static @Nullable SecureProxying ifConfigured(
            LocalNode local, Network network, Clock clock, RandomGenerator random) throws IOException {
        E2eConfig config = local.config().get(E2eSettings.E2E).orElse(null);
        if (config == null) {
            return null;
        }
        try {
            SecureProxying secure = new SecureProxying(local, config, network, clock, random);
            local.use(secure);
            return secure;
        } catch (IOException | RuntimeException e) {
            network.close();
            throw e;
        }
    }

    /** Only reads the files, and throws as {@link #ifConfigured} does. */
    public static void check(E2eConfig config, String host) throws IOException {
        Objects.requireNonNull(new OwnKeys(config.files(), host, Clock.systemUTC()).current());
    }

    @Override
    public void admit(InboundTransaction transaction, Consumer<InboundTransaction> router) {
        inbound.admit(transaction, router);
    }

    @Override
    public @Nullable CompletableFuture<Protected> protect(Request request, @Nullable InboundTransaction source) {
        return outbound.protect(request, source);
    }

    /** With no M bit, so that a peer that knows nothing of this connects as ever. */
    @Override
    public List<Avp> advertisement() {
        return List.of(
                Avps.SUPPORTED_VENDOR_ID.of(codes.vendorId),
                codes.extensionId.of(SecureAvps.EXTENSION),
                Avp.of(
                        codes.certificate.code(),
                        codes.vendorId,
                        false,
                        keys.current().certificates()));
    }

    @Override
    public void onCapabilities(String host, Message message) {
        message.find(codes.certificate).ifPresent(octets -> directory.introduce(host, octets));
    }
}
