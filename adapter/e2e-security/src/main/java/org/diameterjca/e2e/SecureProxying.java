package org.diameterjca.e2e;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.CapabilitiesExtension;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.OutboundStage;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.support.FileStamps;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.keys.CertificateDownloader;
import org.diameterjca.e2e.keys.OwnKeys;
import org.diameterjca.e2e.keys.PublicKeyDirectory;
import org.diameterjca.e2e.signature.CryptoExecutor;
import org.diameterjca.e2e.signature.SecureAvps;
import org.diameterjca.e2e.signature.Signer;
import org.diameterjca.e2e.signature.Verifier;
import org.jspecify.annotations.Nullable;

/**
 * A node's end-to-end security, by draft-calhoun-diameter-proxy-04 as docs/reference/secure-proxying.md specifies it.
 */
public final class SecureProxying implements Extension, Stage, OutboundStage, CapabilitiesExtension {
    private final SecureAvps codes;
    private final OwnKeys keys;
    private final PublicKeyDirectory directory;
    private final InboundVerification inbound;
    private final OutboundProtection outbound;

    /** If a file can't be used, it throws with the setting, the file and what is wrong. */
    SecureProxying(NodeContext node, E2eConfig config, Consumer<E2eDropCause> drops) throws IOException {
        LocalNode local = node.local();
        Network network = node.network();
        Clock clock = node.clock();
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
                new Signer(host, config, codes, keys, directory, clock, node.random()),
                new Verifier(host, codes, directory, downloads, workers),
                workers,
                drops);
        this.inbound =
                new InboundVerification(context, new ReplayCache(clock, config.maxAge(), config.replayCacheSize()));
        this.outbound = new OutboundProtection(context, loop::nanoTime);
        network.files().watch(files, own::reload);
    }

    /** Only reads the files, and throws as the constructor does. */
    public static void check(E2eConfig config, String host) throws IOException {
        Objects.requireNonNull(new OwnKeys(config.files(), host, Clock.systemUTC()).current());
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        return !transaction.source().isPeer() || inbound.onRequest(transaction);
    }

    @Override
    public @Nullable Answer onAnswer(InboundTransaction transaction, Answer answer) {
        return inbound.onAnswer(transaction, answer);
    }

    @Override
    public void send(OutboundRequest request, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next) {
        outbound.send(request, outcome, next);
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
