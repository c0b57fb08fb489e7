package org.diameterjca.core.tls;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** This node's side of TLS (RFC 6733 section 13.1), from files that may change while it runs. */
public final class TlsContext {
    /** How often the certificates of open connections are checked again. */
    public static final Duration CHECK_INTERVAL = Duration.ofSeconds(5);

    private static final Log LOG = new Log("tls");

    private record Loaded(SSLContext context, PeerTrustManager trust) {}

    private final TlsConfig config;
    private final String host;
    private final Clock clock;
    private volatile Loaded loaded;

    /** The exception's text names the setting, the file and what is wrong with it. */
    public TlsContext(TlsConfig config, String host, Clock clock) throws IOException {
        this.config = config;
        this.host = host;
        this.clock = clock;
        this.loaded = load();
    }

    /** Only reads the files, and throws as the constructor does. */
    public static void check(TlsConfig config, String host) throws IOException {
        Objects.requireNonNull(new TlsContext(config, host, Clock.systemUTC()).loaded);
    }

    /** The server's name is for SNI. */
    public SSLEngine newEngine(boolean client, @Nullable String server) {
        SSLEngine engine = loaded.context().createSSLEngine(client ? server : null, -1);
        engine.setUseClientMode(client);
        engine.setNeedClientAuth(true);
        engine.setEnabledProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        return engine;
    }

    /** Why a chain that was trusted no longer is, if so. */
    public Optional<String> lapse(List<X509Certificate> chain) {
        return loaded.trust().lapse(chain);
    }

    /** It blocks. Files that can't be used leave the earlier ones in force. */
    public void reload() {
        try {
            loaded = load();
            LOG.info("Read the changed TLS files " + config);
        } catch (IOException e) {
            LOG.warning("The earlier TLS files stay in force. " + e.getMessage());
        }
    }

    private Loaded load() throws IOException {
        List<X509Certificate> chain = read(TlsConfig.CERTIFICATE, config.certificate(), file -> file.chainOf(host));
        Setting<Path> keySetting = config.key().equals(config.certificate()) ? TlsConfig.CERTIFICATE : TlsConfig.KEY;
        PrivateKey key = read(keySetting, config.key(), file -> file.privateKey(chain.get(0)));
        List<X509Certificate> authorities = read(TlsConfig.TRUST, config.trust(), KeyFile::certificates);
        Path listFile = config.revocationList();
        List<X509CRL> lists =
                listFile == null ? List.of() : read(TlsConfig.REVOCATION_LIST, listFile, KeyFile::revocationLists);
        warnOfAge(chain.get(0), lists);
        try {
            PeerTrustManager trust = new PeerTrustManager(authorities, lists, clock);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keyManagers(key, chain), new TrustManager[] {trust}, null);
            return new Loaded(context, trust);
        } catch (GeneralSecurityException e) {
            throw new IOException("TLS can't be set up with " + config + ": " + e.getMessage(), e);
        }
    }

    private void warnOfAge(X509Certificate own, List<X509CRL> lists) {
        Certificates.dateProblem(own, clock.instant())
                .ifPresent(problem -> LOG.warning("Peers will refuse this node: " + problem));
        for (X509CRL list : lists) {
            if (list.getNextUpdate() != null && list.getNextUpdate().toInstant().isBefore(clock.instant())) {
                LOG.warning("The revocation list of " + list.getIssuerX500Principal() + " is out of date");
            }
        }
    }

    private static KeyManager[] keyManagers(PrivateKey key, List<X509Certificate> chain)
            throws IOException, GeneralSecurityException {
        char[] inMemoryOnly = "unused".toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("own", key, inMemoryOnly, chain.toArray(X509Certificate[]::new));
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(store, inMemoryOnly);
        return factory.getKeyManagers();
    }

    private <T> T read(Setting<Path> setting, Path file, KeyFiles.Reader<T> reader) throws IOException {
        return new KeyFiles(TlsConfig.PASSWORD.key(), config.password()).read(setting.key(), file, reader);
    }
}
