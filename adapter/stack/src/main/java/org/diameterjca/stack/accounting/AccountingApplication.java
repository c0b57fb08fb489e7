package org.diameterjca.stack.accounting;

import java.util.List;
import org.diameterjca.stack.config.Plugin;

/** Accounting (RFC 6733 section 9), in the base accounting application or in any other. */
public final class AccountingApplication implements Plugin {
    @Override
    public List<Class<?>> settings() {
        return List.of(AccountingClient.class);
    }
}
