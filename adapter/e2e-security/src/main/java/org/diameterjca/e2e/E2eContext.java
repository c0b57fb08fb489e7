package org.diameterjca.e2e;

import java.util.function.Consumer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Message;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.keys.OwnKeys;
import org.diameterjca.e2e.signature.CryptoExecutor;
import org.diameterjca.e2e.signature.SecureAvps;
import org.diameterjca.e2e.signature.Signer;
import org.diameterjca.e2e.signature.Verifier;

/** What the inbound and outbound sides of end-to-end security share. */
record E2eContext(
        LocalNode local,
        E2eConfig config,
        SecureAvps codes,
        OwnKeys keys,
        Signer signer,
        Verifier verifier,
        CryptoExecutor workers,
        Consumer<E2eDropCause> drops) {

    String host() {
        return local.config().originHost();
    }

    RealmPolicy policyOf(Message message, AvpDefinition<String> realm) {
        return config.policyOf(LenientAvps.name(message, realm));
    }

    /** Whether the host is of the realm by its name, or as one of its servers. */
    static boolean belongs(String host, String realm, RealmPolicy policy) {
        return host.equals(realm)
                || host.endsWith("." + realm)
                || policy.servers().contains(host);
    }
}
