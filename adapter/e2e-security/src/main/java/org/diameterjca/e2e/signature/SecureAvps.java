package org.diameterjca.e2e.signature;

import java.time.Instant;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;

/** The AVPs of draft-calhoun-diameter-proxy-04, and two more, in a vendor's space of codes. */
public final class SecureAvps {
    /** Draft section 4.1. */
    public static final long EXTENSION = 2;

    public final long vendorId;
    public final AvpDefinition<Long> extensionId;
    public final AvpDefinition<byte[]> signature;
    final AvpDefinition<byte[]> nonce;
    final AvpDefinition<Instant> timestamp;
    public final AvpDefinition<byte[]> certificate;
    final AvpDefinition<String> certificateUrl;
    public final AvpDefinition<String> nextHop;
    final AvpDefinition<String> envelope;
    public final AvpDefinition<byte[]> requestDigest;
    private final List<AvpDefinition<?>> inMessages;

    public SecureAvps(long vendorId) {
        this.vendorId = vendorId;
        this.extensionId =
                AvpDefinition.of("Extension-Id", 258, AvpType.UNSIGNED32).vendor(vendorId);
        this.signature = define("Digital-Signature", 260, AvpType.OCTET_STRING);
        this.nonce = define("Nonce", 261, AvpType.OCTET_STRING);
        this.timestamp = define("Timestamp", 262, AvpType.TIME);
        this.certificate = define("X509-Certificate", 264, AvpType.OCTET_STRING);
        this.certificateUrl = define("X509-Certificate-URL", 265, AvpType.UTF8_STRING);
        this.nextHop = define("Next-Hop", 290, AvpType.DIAMETER_IDENTITY);
        this.envelope = define("Envelope", 291, AvpType.UTF8_STRING);
        this.requestDigest = define("Request-Digest", 292, AvpType.OCTET_STRING);
        this.inMessages =
                List.of(signature, nonce, timestamp, certificate, certificateUrl, nextHop, envelope, requestDigest);
    }

    private <T> AvpDefinition<T> define(String name, int code, AvpType<T> type) {
        return AvpDefinition.of(name, code, type).vendor(vendorId).mandatory();
    }

    public boolean includes(Avp avp) {
        return avp.vendorId() == vendorId && inMessages.stream().anyMatch(avp::is);
    }

    List<Avp> allBut(List<Avp> avps) {
        return avps.stream().filter(avp -> !includes(avp)).toList();
    }

    /** For errors. */
    String nameOf(Avp avp) {
        return inMessages.stream()
                .filter(avp::is)
                .findFirst()
                .or(() -> Dictionary.standard().avp(avp.code(), avp.vendorId()))
                .map(AvpDefinition::name)
                .orElse("AVP " + avp.vendorId() + ":" + avp.code());
    }
}
