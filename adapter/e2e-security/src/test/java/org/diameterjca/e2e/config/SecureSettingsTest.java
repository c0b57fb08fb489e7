package org.diameterjca.e2e.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecureSettingsTest {
    private static final String LEAST = "secureCertificate=own.pem secureTrust=ca.pem secureRealm.a.realm=example.com";

    private static NodeConfig parse(String settings) throws ConfigException {
        return TestPlugins.settings()
                .addInline("originHost=a.example originRealm=example listen=tcp://127.0.0.1:0 " + LEAST, "usual")
                .addInline(settings, "test")
                .parse();
    }

    @Test
    void itIsOffUnlessConfigured() {
        assertThat(SimulatedNode.config("").get(E2eSettings.E2E).orElse(null)).isNull();
    }

    @Test
    void namesAndValuesIgnoreLetterCase() throws ConfigException {
        assertThat(parse("SECUREREALM.A.Realm=Example.COM securerealm.a.POLICY=Always"
                                + " secureRealm.a.signedAvps=ALL"
                                + " secureRealm.a.sensitiveAvps=accounting-record-type")
                        .get(E2eSettings.E2E)
                        .orElse(null))
                .isEqualTo(parse("").get(E2eSettings.E2E).orElse(null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        secureCertificate= | secureCertificate: it is required
        secureTrust= | it or secureKnownCertificates is required
        secureEncryptionKey=k | it needs secureEncryptionCertificate
        secureCertficate=x | did you mean secureCertificate?
        secureVendorId=0 | '0' is not a number from 1
        secureAllowedUrls=https://pki.example.org | must end with a slash
        secureAllowedUrls=https:// | is not like https://
        secureAllowedUrls=file:///etc/ | is not like https://
        secureRealm.b.policy=always | secureRealm.b.realm: it is required
        secureRealm.b.realm=EXAMPLE.com | secureRealm.a already has example.com
        secureRealm.a.policy=often | is not one of [never, sensitive, always]
        secureRealm.a.servers=*.example.com | is not a name
        secureRealm.a.servers=a b c d e f g h i | at most 8 hosts
        secureRealm.a.encryptedAvps=user-name | agents need 'user-name' in the clear
        secureRealm.a.signedAvps=Octets | 'Octets' is neither a known AVP
        secureRealm.a.signedAvps=Route-Record | agents change 'Route-Record'
        secureRealm.a.countersign=true secureRealm.a.policy=never | the policy is never
        """)
    void aMistakeIsNamed(String settings, String problem) {
        assertThatThrownBy(() -> parse(settings)).hasMessageContaining(problem);
    }
}
