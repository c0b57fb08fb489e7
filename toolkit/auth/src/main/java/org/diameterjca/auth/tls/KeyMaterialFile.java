package org.diameterjca.auth.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CRLException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CRLHolder;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.X509TrustedCertificateBlock;
import org.bouncycastle.openssl.bc.BcPEMDecryptorProvider;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8DecryptorProviderBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.jspecify.annotations.Nullable;

/** The certificates, keys and revocation lists in a file of PEM, DER or PKCS#12. */
final class KeyMaterialFile {
    private static final int MAX_OCTETS = 16 << 20;
    private static final Pattern BLOCK =
            Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----.*?-----END \\1-----", Pattern.DOTALL);

    final List<X509Certificate> certificates = new ArrayList<>();
    final List<X509CRL> revocationLists = new ArrayList<>();
    final List<PrivateKeyInfo> keys = new ArrayList<>();

    private final CertificateFactory factory = CertificateFactory.getInstance("X.509");
    private final char[] password;

    private KeyMaterialFile(String password) throws GeneralSecurityException {
        this.password = password.toCharArray();
    }

    /** The exception's message names the file. */
    static KeyMaterialFile read(Path path, String password) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] octets = in.readNBytes(MAX_OCTETS + 1);
            if (octets.length > MAX_OCTETS) {
                throw new IOException("the file is larger than 16 MiB");
            }
            KeyMaterialFile file = new KeyMaterialFile(password);
            // With the zeros gone, a file that was saved as UTF-16 reads like any other.
            String text = new String(octets, ISO_8859_1).replace("\0", "");
            if (text.contains("-----BEGIN ")) {
                file.readPem(text);
            } else {
                file.readBinary(octets);
            }
            return file;
        } catch (NoSuchFileException e) {
            throw new IOException(path + ": there is no such file", e);
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new IOException(path + ": " + e.getMessage(), e);
        }
    }

    private void readPem(String text) throws IOException, GeneralSecurityException {
        List<String> blocks =
                BLOCK.matcher(text).results().map(MatchResult::group).toList();
        // A revocation list that is only half written must not pass for one that revokes less.
        if (blocks.size() != text.split("-----BEGIN ", -1).length - 1) {
            throw new IOException("a PEM block has no end");
        }
        for (String block : blocks) {
            try (PEMParser parser = new PEMParser(
                    new StringReader(block.lines().map(String::strip).collect(Collectors.joining("\n"))))) {
                add(parser.readObject());
            }
        }
    }

    private void add(@Nullable Object read) throws IOException, GeneralSecurityException {
        if (read instanceof X509TrustedCertificateBlock trusted) {
            add(trusted.getCertificateHolder());
        } else if (read instanceof X509CertificateHolder certificate) {
            certificates.add(
                    (X509Certificate) factory.generateCertificate(new ByteArrayInputStream(certificate.getEncoded())));
        } else if (read instanceof X509CRLHolder list) {
            revocationLists.add((X509CRL) factory.generateCRL(new ByteArrayInputStream(list.getEncoded())));
        } else if (read instanceof PrivateKeyInfo key) {
            keys.add(key);
        } else if (read instanceof PEMKeyPair pair) {
            keys.add(pair.getPrivateKeyInfo());
        } else if (read instanceof PEMEncryptedKeyPair || read instanceof PKCS8EncryptedPrivateKeyInfo) {
            keys.add(decrypt(read));
        }
    }

    /** The provider is not registered with the JVM, where it would outlast the application. */
    private PrivateKeyInfo decrypt(Object key) throws IOException {
        try {
            return key instanceof PEMEncryptedKeyPair pair
                    ? pair.decryptKeyPair(new BcPEMDecryptorProvider(password)).getPrivateKeyInfo()
                    : ((PKCS8EncryptedPrivateKeyInfo) key)
                            .decryptPrivateKeyInfo(new JceOpenSSLPKCS8DecryptorProviderBuilder()
                                    .setProvider(new BouncyCastleProvider())
                                    .build(password));
        } catch (IOException | OperatorCreationException | PKCSException e) {
            throw new IOException("the key is encrypted, and the password is wrong", e);
        }
    }

    private void readBinary(byte[] octets) throws IOException, GeneralSecurityException {
        try {
            certificates.add((X509Certificate) factory.generateCertificate(new ByteArrayInputStream(octets)));
        } catch (CertificateException noCertificate) {
            try {
                revocationLists.add((X509CRL) factory.generateCRL(new ByteArrayInputStream(octets)));
            } catch (CRLException noList) {
                readPkcs12(octets);
            }
        }
    }

    private void readPkcs12(byte[] octets) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        try {
            store.load(new ByteArrayInputStream(octets), password);
        } catch (IOException e) {
            throw new IOException("the file is not PEM, DER or PKCS#12, or the PKCS#12 password is wrong", e);
        }
        for (String alias : Collections.list(store.aliases())) {
            if (store.isKeyEntry(alias)) {
                keys.add(
                        PrivateKeyInfo.getInstance(store.getKey(alias, password).getEncoded()));
                Stream.of(store.getCertificateChain(alias))
                        .map(X509Certificate.class::cast)
                        .forEach(certificates::add);
            } else {
                certificates.add((X509Certificate) store.getCertificate(alias));
            }
        }
    }
}
