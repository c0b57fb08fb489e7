package org.diameterjca.core.pipeline;

import org.diameterjca.api.Command;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.core.local.LocalNode;

/**
 * Checks a request against its command's grammar, and gathers its {@link RequestHeader} in the same pass. A proxy's
 * handler may get AVPs that only the two ends know.
 */
public record ValidationStage(LocalNode local, RequestFingerprint hashing) implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        transaction.replaceRequest(withCommand(transaction));
        Validator validator = transaction.isForThisNode() ? local.validator() : local.ownMessageValidator();
        transaction.setHeader(RequestHeader.scan(transaction.request(), validator, hashing, local.identities()));
        return true;
    }

    /** The stages after this one, and every answer, then know a command that the standard dictionary lacks. */
    private Request withCommand(InboundTransaction transaction) {
        Command typed = transaction.binding().command();
        return typed == null || typed.isStandard()
                ? local.config().dictionary().recognize(transaction.request())
                : transaction.request().as(typed);
    }
}
