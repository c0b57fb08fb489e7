package org.diameterjca.stack.e2e;

import java.time.Instant;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Dictionary;

/** The AVPs of draft-calhoun-diameter-proxy-04, and two more, in a vendor's space of codes. */
final class SecureAvps {
    /** Draft section 4.1. */
    static final long EXTENSION = 2;

    final long vendorId;
    final AvpDefinition<Long> extensionId;
    final AvpDefinition<byte[]> signature;
    final AvpDefinition<byte[]> nonce;
    final AvpDefinition<Instant> timestamp;
    final AvpDefinition<byte[]> certificate;
    final AvpDefinition<String> certificateUrl;
    final AvpDefinition<String> nextHop;
    final AvpDefinition<String> envelope;
    final AvpDefinition<byte[]> requestDigest;
    private final List<AvpDefinition<?>> inMessages;

    SecureAvps(long vendorId) {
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

    boolean includes(Avp avp) {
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
