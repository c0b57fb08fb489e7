package org.diameterjca.e2e;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.TestKeys;

/** A dishonest proxy's tools. They follow docs/reference/secure-proxying.md, and use none of the code under test. */
final class DishonestProxy {
    static final long VENDOR = 32473;
    static final int SIGNATURE = 260;
    static final int NONCE = 261;
    static final int CERTIFICATE = 264;
    static final int NEXT_HOP = 290;
    static final int ENVELOPE = 291;

    private DishonestProxy() {}

    static Predicate<Avp> code(int code) {
        return avp -> avp.vendorId() == VENDOR && avp.code() == code;
    }

    static Avp first(Message message, int code) {
        return message.avps().stream().filter(code(code)).findFirst().orElseThrow();
    }

    static Avp own(int code, byte[] data) {
        return withP(Avp.of(code, VENDOR, true, data), true);
    }

    static Avp withP(Avp avp, boolean set) {
        byte[] octets = Request.builder(0, 0).add(avp).build().encode();
        octets[24] = (byte) (set ? octets[24] | 0x20 : octets[24] & ~0x20);
        return Message.decode(octets).avps().get(0);
    }

    @SuppressWarnings("unchecked") // a request stays a request
    static <M extends Message> M edit(M message, Consumer<List<Avp>> change) {
        List<Avp> avps = new ArrayList<>(message.avps());
        change.accept(avps);
        return (M) (message instanceof Request request ? request.withAvps(avps) : ((Answer) message).withAvps(avps));
    }

    /** In place, and with the P bit. */
    static <M extends Message> M change(M message, Avp value) {
        return edit(
                message,
                avps -> avps.replaceAll(avp ->
                        avp.code() == value.code() && avp.vendorId() == value.vendorId() ? withP(value, true) : avp));
    }

    static <M extends Message> M remove(M message, Predicate<Avp> which) {
        return edit(message, avps -> avps.removeIf(which));
    }

    /** With no trace of protection. */
    static <M extends Message> M stripped(M message) {
        return edit(
                remove(message, avp -> avp.vendorId() == VENDOR), avps -> avps.replaceAll(avp -> withP(avp, false)));
    }

    /** The octets under a signature with this preamble, at the end of this message. */
    static byte[] signedOctets(Message message, byte[] preamble) {
        byte[] wire = message.encode();
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        octets.writeBytes("Diameter secure proxying 1\0".getBytes(StandardCharsets.US_ASCII));
        octets.write(wire[4] & 0x80);
        octets.write(wire, 5, 7);
        octets.write(wire, 16, 4);
        octets.writeBytes(preamble);
        int at = 20;
        for (Avp avp : message.avps()) {
            int padded = (avp.length() + 3) / 4 * 4;
            if ((wire[at + 4] & 0x20) != 0 || code(SIGNATURE).test(avp)) {
                octets.write(wire, at, padded);
            }
            at += padded;
        }
        return octets.toByteArray();
    }

    /** Takes the signature away, and signs what is left. */
    static <M extends Message> M resign(M message, String name, Path certificate, String nextHop) {
        return countersign(
                remove(message, code(SIGNATURE).or(code(CERTIFICATE)).or(code(NEXT_HOP))), name, certificate, nextHop);
    }

    /** With a P-256 key. */
    static <M extends Message> M countersign(M message, String name, Path certificate, String nextHop, Avp... more) {
        try {
            X509Certificate own = (X509Certificate) CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(der(certificate)));
            M longer = edit(message, avps -> {
                Stream.of(more).forEach(avp -> avps.add(withP(avp, true)));
                avps.add(own(CERTIFICATE, der(certificate)));
                avps.add(own(NEXT_HOP, nextHop.getBytes(StandardCharsets.US_ASCII)));
            });
            ByteArrayOutputStream data = new ByteArrayOutputStream();
            data.writeBytes(new byte[] {0, 0, 0, 3});
            data.write(
                    MessageDigest.getInstance("SHA-256")
                            .digest(own.getPublicKey().getEncoded()),
                    0,
                    8);
            data.write(name.length());
            data.writeBytes(name.getBytes(StandardCharsets.US_ASCII));
            Signature signature = Signature.getInstance("SHA256withECDSA");
            signature.initSign(KeyFactory.getInstance("EC")
                    .generatePrivate(new PKCS8EncodedKeySpec(der(TestKeys.keyOf(certificate)))));
            signature.update(signedOctets(longer, data.toByteArray()));
            data.writeBytes(signature.sign());
            return edit(longer, avps -> avps.add(Avp.of(SIGNATURE, VENDOR, true, data.toByteArray())));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    static byte[] der(Path pem) {
        try {
            return Base64.getMimeDecoder().decode(Files.readString(pem).replaceAll("-----.*-----", ""));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static String text(Message message) {
        return new String(message.encode(), StandardCharsets.ISO_8859_1);
    }
}
