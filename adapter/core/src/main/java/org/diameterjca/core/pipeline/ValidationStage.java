package org.diameterjca.core.pipeline;

import org.diameterjca.api.Validator;
import org.diameterjca.core.local.LocalNode;

/**
 * Checks a request against its command's grammar, and gathers its {@link RequestHeader} in the same pass. A proxy's
 * handler may get AVPs that only the two ends know.
 */
public record ValidationStage(LocalNode local, RequestFingerprint hashing) implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        Validator validator = transaction.isForThisNode() ? local.validator() : local.ownMessageValidator();
        transaction.setHeader(RequestHeader.scan(transaction.request(), validator, hashing, local.identities()));
        return true;
    }
}
