package org.diameterjca.auth.tls;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.x500.AttributeTypeAndValue;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.OtherName;

/** The names that a client's certificate proves (RFC 5216 section 5.2). */
final class CertificateNames {
    /** Microsoft's user principal name. */
    private static final String UPN = "1.3.6.1.4.1.311.20.2.3";

    private CertificateNames() {}

    /** Its e-mail addresses, principal names and DNS names in their order, and then its common names. */
    static List<String> of(byte[] encoded) {
        Certificate certificate = Certificate.getInstance(encoded);
        List<Object> values = new ArrayList<>();
        GeneralNames alternatives = GeneralNames.fromExtensions(
                certificate.getTBSCertificate().getExtensions(), Extension.subjectAlternativeName);
        for (GeneralName name : alternatives == null ? new GeneralName[0] : alternatives.getNames()) {
            if (name.getTagNo() == GeneralName.rfc822Name || name.getTagNo() == GeneralName.dNSName) {
                values.add(name.getName());
            } else if (name.getTagNo() == GeneralName.otherName
                    && OtherName.getInstance(name.getName()).getTypeID().getId().equals(UPN)) {
                values.add(OtherName.getInstance(name.getName()).getValue());
            }
        }
        for (RDN part : certificate.getSubject().getRDNs(BCStyle.CN)) {
            Stream.of(part.getTypesAndValues())
                    .filter(each -> each.getType().equals(BCStyle.CN))
                    .map(AttributeTypeAndValue::getValue)
                    .forEach(values::add);
        }
        return values.stream()
                .filter(ASN1String.class::isInstance)
                .map(value -> ((ASN1String) value).getString())
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
