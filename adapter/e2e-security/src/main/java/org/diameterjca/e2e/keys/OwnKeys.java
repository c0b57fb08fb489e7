package org.diameterjca.e2e.keys;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.tls.Certificates;
import org.diameterjca.core.tls.KeyFile;
import org.diameterjca.core.tls.KeyFiles;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.config.E2eSettings;
import org.jspecify.annotations.Nullable;

/** This node's keys and whom it trusts, from files that may change while it runs. */
public final class OwnKeys {
    private static final Log LOG = new Log("secure");

    /** A certificate with its private key. */
    public record Identity(Credential credential, PrivateKey key) {
        @Override
        public String toString() {
            return Certificates.describe(credential.certificate());
        }
    }

    /**
     * What the files held at one time.
     *
     * @param certificates our own and their issuers', in DER
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Loaded(Identity signing, List<Identity> all, byte[] certificates, CertificateValidator authorities) {}

    private final E2eConfig.Files files;
    private final KeyFiles reader;
    private final String host;
    private final Clock clock;
    private volatile Loaded loaded;
    private volatile List<Identity> retired = List.of();

    public OwnKeys(E2eConfig.Files files, String host, Clock clock) throws IOException {
        this.files = files;
        this.reader = new KeyFiles(E2eSettings.PASSWORD.key(), files.password());
        this.host = host;
        this.clock = clock;
        this.loaded = load();
    }

    public Loaded current() {
        return loaded;
    }

    /** The keys before the last renewal count too, since others go on encrypting for them for a while. */
    public Optional<PrivateKey> decryptionKey(long keyId) {
        return Stream.concat(loaded.all().stream(), retired.stream())
                .filter(each ->
                        each.credential().keyId() == keyId && each.credential().encrypts())
                .map(Identity::key)
                .findFirst();
    }

    /** It blocks. Files that can't be used leave the earlier ones in force. */
    public void reload() {
        try {
            Loaded next = load();
            List<Identity> replaced = loaded.all().stream()
                    .filter(old -> old.credential().encrypts()
                            && next.all().stream()
                                    .noneMatch(each -> each.credential().keyId()
                                            == old.credential().keyId()))
                    .toList();
            if (!replaced.isEmpty()) {
                retired = replaced;
            }
            loaded = next;
            LOG.info("Read the changed files of secure proxying " + files);
        } catch (IOException e) {
            LOG.warning("The earlier files of secure proxying stay in force. " + e.getMessage());
        }
    }

    private Loaded load() throws IOException {
        Identity signing = identity(files.signing(), Credential::signs, "its key usage forbids signatures");
        E2eConfig.Pair encryption = files.encryption();
        List<Identity> all = encryption == null
                ? List.of(signing)
                : List.of(
                        signing,
                        identity(
                                encryption,
                                Credential::encrypts,
                                "encryption needs a P-256 or RSA key whose usage allows it"));
        ByteArrayOutputStream certificates = new ByteArrayOutputStream();
        try {
            for (X509Certificate each : all.stream()
                    .flatMap(own -> own.credential().chain().stream())
                    .distinct()
                    .toList()) {
                certificates.writeBytes(each.getEncoded());
            }
        } catch (CertificateException e) {
            throw new IOException(e);
        }
        CertificateValidator authorities = new CertificateValidator(
                readAny(files.trust(), KeyFile::certificates),
                readAny(files.known(), CertificateValidator::knownIn),
                readAny(files.revocationList(), KeyFile::revocationLists));
        all.forEach(own -> authorities
                .lapse(own.credential(), clock.instant())
                .ifPresent(problem -> LOG.warning("Other nodes will refuse this one: " + problem)));
        return new Loaded(signing, all, certificates.toByteArray(), authorities);
    }

    private Identity identity(E2eConfig.Pair pair, Predicate<Credential> isFit, String otherwise) throws IOException {
        Credential credential = read(pair.certificate(), file -> {
            Credential own = Credential.of(file.chainOf(host));
            if (!isFit.test(own)) {
                throw new CertificateException(otherwise);
            }
            return own;
        });
        return new Identity(credential, read(pair.key(), file -> file.privateKey(credential.certificate())));
    }

    private <T> List<T> readAny(E2eConfig.@Nullable Named file, KeyFiles.Reader<List<T>> part) throws IOException {
        return file == null ? List.of() : read(file, part);
    }

    private <T> T read(E2eConfig.Named file, KeyFiles.Reader<T> part) throws IOException {
        return reader.read(file.setting(), file.path(), part);
    }
}
