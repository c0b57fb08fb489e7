package org.diameterjca.auth.tls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.GeneralSecurityException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The server's certificate and private key for PEAP, EAP-TTLS and EAP-TLS, and the certificate authorities (CAs) that
 * it trusts for EAP-TLS clients. It is thread-safe.
 *
 * <p>The files are checked for changes when a handshake starts, at most every two seconds. If a changed file is
 * invalid, a warning is logged and the previous certificates stay in use.
 */
public final class EapCertificates {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.auth");
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

    /** What the files held at one time. */
    record Loaded(ServerKey key, ClientTrust trust) {}

    private final Path certificate;
    private final Path key;
    private final String password;
    private final @Nullable Path trust;
    private final @Nullable Path revocationList;
    private final Lock reading = new ReentrantLock();

    private volatile Loaded loaded;
    private List<String> versions;
    private Instant checked = Instant.EPOCH;

    private EapCertificates(Builder builder) throws IOException {
        certificate = builder.certificate;
        key = builder.key;
        password = builder.password;
        trust = builder.trust;
        revocationList = builder.revocationList;
        versions = versions();
        loaded = load();
    }

    /** Reads one file that has the server's certificate, its intermediates and its unencrypted private key. */
    public static EapCertificates read(Path file) throws IOException {
        return builder(file).read();
    }

    /** Returns a builder. The file has the server's certificate and its intermediates, as PEM, DER or PKCS#12. */
    public static Builder builder(Path certificate) {
        return new Builder(certificate);
    }

    /** Returns true if a trust file is configured. EAP-TLS is offered only if there is one. */
    public boolean trustsClients() {
        return trust != null;
    }

    Loaded current(Instant now) {
        if (reading.tryLock()) {
            try {
                if (Duration.between(checked, now).abs().compareTo(CHECK_INTERVAL) >= 0) {
                    checked = now;
                    reloadIfChanged();
                }
            } finally {
                reading.unlock();
            }
        }
        return loaded;
    }

    private void reloadIfChanged() {
        List<String> found = versions();
        if (found.equals(versions)) {
            return;
        }
        versions = found;
        try {
            loaded = load();
            LOG.log(System.Logger.Level.INFO, "Reloaded the EAP certificates");
        } catch (IOException e) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "The EAP certificates were not reloaded, so the previous ones stay in use. " + e.getMessage());
        }
    }

    private List<String> versions() {
        return Stream.of(certificate, key, trust, revocationList)
                .filter(Objects::nonNull)
                .map(EapCertificates::versionOf)
                .toList();
    }

    private static String versionOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return List.of(attributes.lastModifiedTime(), attributes.size(), Files.isReadable(file)) + " "
                    + attributes.fileKey();
        } catch (IOException e) {
            return "unreadable";
        }
    }

    private Loaded load() throws IOException {
        KeyMaterialFile own = KeyMaterialFile.read(certificate, password);
        List<X509Certificate> chain = required(own.certificates, certificate, "certificate");
        KeyMaterialFile keys = key.equals(certificate) ? own : KeyMaterialFile.read(key, password);
        required(keys.keys, key, "private key");
        List<X509Certificate> authorities = trust == null
                ? List.of()
                : required(KeyMaterialFile.read(trust, password).certificates, trust, "certificate");
        List<X509CRL> lists = revocationList == null
                ? List.of()
                : required(
                        KeyMaterialFile.read(revocationList, password).revocationLists,
                        revocationList,
                        "revocation list");
        try {
            return new Loaded(new ServerKey(keys.keys.get(0), chain), new ClientTrust(authorities, lists));
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new IOException(key + ": " + e.getMessage(), e);
        }
    }

    private static <T> List<T> required(List<T> found, Path file, String what) throws IOException {
        if (found.isEmpty()) {
            throw new IOException(file + ": it has no " + what);
        }
        return found;
    }

    /** Collects the locations of the files. */
    public static final class Builder {
        private final Path certificate;
        private Path key;
        private String password = "";
        private @Nullable Path trust;
        private @Nullable Path revocationList;

        private Builder(Path certificate) {
            this.certificate = certificate;
            this.key = certificate;
        }

        /** Sets the file of the private key (RSA or EC), if the key is not in the certificate file. */
        public Builder key(Path file) {
            key = file;
            return this;
        }

        /** Sets the password for an encrypted key and for PKCS#12 files. */
        public Builder password(String value) {
            password = value;
            return this;
        }

        /** Sets the file of the CAs that issue EAP-TLS client certificates. The JVM's default CAs are not trusted. */
        public Builder trust(Path file) {
            trust = file;
            return this;
        }

        /** Sets the file of certificate revocation lists (CRLs): any number in PEM, or one in DER. */
        public Builder revocationList(Path file) {
            revocationList = file;
            return this;
        }

        /**
         * Reads the files.
         *
         * @throws IOException if a file is unreadable or invalid; the message names the file and the problem
         */
        public EapCertificates read() throws IOException {
            return new EapCertificates(this);
        }
    }
}
