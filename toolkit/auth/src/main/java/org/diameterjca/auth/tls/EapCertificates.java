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
 * The server's certificate for EAP, and the authorities whose clients may use EAP-TLS. Any thread may use it. Changed
 * files are read again when a handshake begins, and ones that can't be used leave the earlier ones in force.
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

    /** From one file with the certificate, its intermediates and its key, which is not encrypted. */
    public static EapCertificates read(Path file) throws IOException {
        return builder(file).read();
    }

    /** The file has the server's certificate and its intermediates, as PEM, DER or PKCS#12. */
    public static Builder builder(Path certificate) {
        return new Builder(certificate);
    }

    /** Whether there is a trust file, without which EAP-TLS is not offered. */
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
            LOG.log(System.Logger.Level.INFO, "Read the changed certificates for EAP");
        } catch (IOException e) {
            LOG.log(System.Logger.Level.WARNING, "The previous certificates for EAP stay in force. " + e.getMessage());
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

    /** Names the files. */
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

        /** The private key, RSA or EC, if it is not in the certificate's file. */
        public Builder key(Path file) {
            key = file;
            return this;
        }

        /** Opens an encrypted key, and PKCS#12 files. */
        public Builder password(String value) {
            password = value;
            return this;
        }

        /** The authorities that issue the certificates of EAP-TLS clients. The JVM's own are not trusted. */
        public Builder trust(Path file) {
            trust = file;
            return this;
        }

        /** Any number of revocation lists in PEM, or one in DER. */
        public Builder revocationList(Path file) {
            revocationList = file;
            return this;
        }

        /** The exception's message names the file, and what is wrong with it. */
        public EapCertificates read() throws IOException {
            return new EapCertificates(this);
        }
    }
}
