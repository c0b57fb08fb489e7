package org.diameterjca.core.tls;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.UnrecoverableKeyException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.core.support.TextFile;

/** A file of certificates, keys or revocation lists: PEM as any editor saved it, DER, or PKCS#12. */
public final class KeyFile {
    private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----");
    private static final int REJECTED_USES = 0xa0;
    private static final String TO_PEM = "convert it to PEM with 'openssl pkcs12 -in FILE -out NEW.pem -nodes'";

    /** One part of a PEM file. */
    @SuppressWarnings("ArrayRecordComponent") // blocks are never compared
    record Block(String label, byte[] der) {}

    private final byte[] octets;
    private final List<Block> blocks = new ArrayList<>();
    private final char[] password;

    KeyFile(byte[] octets, String password) throws IOException {
        this.octets = octets;
        this.password = password.toCharArray();
        String text = TextFile.decode(octets);
        for (Matcher begin = BEGIN.matcher(text); begin.find(); ) {
            String label = begin.group(1);
            int end = text.indexOf("-----END " + label + "-----", begin.end());
            if (end < 0) {
                throw new IOException("its " + label + " has no END line");
            }
            blocks.add(new Block(label, base64(label, text.substring(begin.end(), end))));
        }
    }

    private static byte[] base64(String label, String body) throws IOException {
        if (body.contains("Proc-Type:")) {
            throw new IOException("its key is encrypted in OpenSSL's old way; convert it with 'openssl pkcs8 -topk8'");
        }
        try {
            return Base64.getDecoder().decode(body.replaceAll("\\s", ""));
        } catch (IllegalArgumentException e) {
            throw new IOException("its " + label + " is not Base64", e);
        }
    }

    /** At least one. */
    public List<X509Certificate> certificates() throws IOException, GeneralSecurityException {
        List<Certificate> found = new ArrayList<>();
        if (isKeyStore()) {
            KeyStore store = keyStore();
            for (String alias : Collections.list(store.aliases())) {
                Certificate[] chain = store.getCertificateChain(alias);
                found.addAll(
                        chain != null
                                ? List.of(chain)
                                : Stream.ofNullable(store.getCertificate(alias)).toList());
            }
        } else {
            List<byte[]> all = new ArrayList<>(contents("CERTIFICATE"));
            all.addAll(blocks("X509 CERTIFICATE"));
            for (byte[] trusted : blocks("TRUSTED CERTIFICATE")) {
                all.add(withoutTrustSettings(trusted));
            }
            for (byte[] der : all) {
                found.add(x509().generateCertificate(new ByteArrayInputStream(der)));
            }
        }
        if (found.isEmpty()) {
            throw new IOException("it holds no certificate"
                    + (isKeyStore() ? " that Java trusts; " + TO_PEM + ", or import them with keytool" : ""));
        }
        return found.stream().distinct().map(X509Certificate.class::cast).toList();
    }

    /** OpenSSL appends the uses that a certificate is trusted or rejected for. A rejection must not get lost. */
    private static byte[] withoutTrustSettings(byte[] trusted) throws IOException {
        List<Der> parts = Der.parse(trusted);
        if (parts.size() > 1 && parts.get(1).members().stream().anyMatch(setting -> setting.tag() == REJECTED_USES)) {
            throw new IOException("a TRUSTED CERTIFICATE in it is rejected for some uses; remove it, or to trust it for"
                    + " all, convert it with 'openssl x509 -in FILE -out NEW'");
        }
        return parts.get(0).encoded();
    }

    /** At least one. */
    public List<X509CRL> revocationLists() throws IOException, GeneralSecurityException {
        List<X509CRL> lists = new ArrayList<>();
        for (byte[] der : contents("X509 CRL")) {
            lists.add((X509CRL) x509().generateCRL(new ByteArrayInputStream(der)));
        }
        if (lists.isEmpty()) {
            throw new IOException("it holds no revocation list");
        }
        return lists;
    }

    /** The host's certificate and then its issuers, in whatever order the file has them. */
    public List<X509Certificate> chainOf(String host) throws IOException, GeneralSecurityException {
        List<X509Certificate> all = certificates();
        for (X509Certificate each : all) {
            if (Certificates.nameProblem(each, host).isEmpty()) {
                return Certificates.chain(each, all);
            }
        }
        throw new IOException(Certificates.nameProblem(all.get(0), host).orElseThrow() + ", the originHost");
    }

    /** The PEM blocks with this label. */
    public List<byte[]> blocks(String label) {
        return blocks.stream()
                .filter(block -> block.label().equals(label))
                .map(Block::der)
                .toList();
    }

    /** The key of this certificate. */
    public PrivateKey privateKey(X509Certificate certificate) throws IOException, GeneralSecurityException {
        List<PrivateKey> keys = new ArrayList<>();
        if (isKeyStore()) {
            KeyStore store = keyStore();
            for (String alias : Collections.list(store.aliases())) {
                try {
                    if (store.getKey(alias, password) instanceof PrivateKey key) {
                        keys.add(key);
                    }
                } catch (UnrecoverableKeyException e) {
                    throw notOpened(e);
                }
            }
        }
        for (Block block : blocks) {
            if (block.label().endsWith("PRIVATE KEY")) {
                keys.add(PrivateKeys.read(block, password, certificate.getPublicKey()));
            }
        }
        for (PrivateKey key : keys) {
            if (PrivateKeys.belongTogether(key, certificate.getPublicKey())) {
                return key;
            }
        }
        if (keys.isEmpty() && isKeyStore()) {
            throw new IOException(
                    "it holds no private key that Java reads, which takes only encrypted ones; " + TO_PEM);
        }
        throw new IOException(keys.isEmpty() ? "it holds no private key in PEM or PKCS#12" : PrivateKeys.MISMATCH);
    }

    private List<byte[]> contents(String label) throws IOException {
        if (!blocks.isEmpty()) {
            return blocks(label);
        }
        if (octets.length == 0 || octets[0] != PrivateKeys.SEQUENCE) {
            throw new IOException("it is neither PEM, DER nor PKCS#12");
        }
        return List.of(octets);
    }

    /** PKCS#12 is a sequence that starts with the version 3 (RFC 7292 section 4). */
    private boolean isKeyStore() {
        if (!blocks.isEmpty() || octets.length < 16 || octets[0] != PrivateKeys.SEQUENCE) {
            return false;
        }
        int start = PrivateKeys.headerLength(octets, 0);
        return start < 8 && Arrays.equals(octets, start, start + 3, new byte[] {2, 1, 3}, 0, 3);
    }

    private KeyStore keyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        try {
            store.load(new ByteArrayInputStream(octets), password);
        } catch (IOException e) {
            throw notOpened(e);
        }
        return store;
    }

    private IOException notOpened(Exception failure) {
        if (!PrivateKeys.isAscii(password)) {
            return new IOException("Java opens PKCS#12 only with an ASCII password; " + TO_PEM, failure);
        }
        boolean wrongPassword =
                failure instanceof UnrecoverableKeyException || failure.getCause() instanceof UnrecoverableKeyException;
        if (wrongPassword && password.length == 0) {
            return new IOException(PrivateKeys.WRONG_PASSWORD + ". If it has none, " + TO_PEM, failure);
        }
        return new IOException(
                wrongPassword
                        ? PrivateKeys.WRONG_PASSWORD
                        : "Java can't read this PKCS#12 (" + failure.getMessage() + "); " + TO_PEM,
                failure);
    }

    private static CertificateFactory x509() throws CertificateException {
        return CertificateFactory.getInstance("X.509");
    }
}
