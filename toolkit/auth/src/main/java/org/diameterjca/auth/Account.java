package org.diameterjca.auth;

import java.util.List;
import java.util.Set;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.otp.Otp;
import org.diameterjca.auth.otp.OtpLedger;
import org.jspecify.annotations.Nullable;

/** What a bean knows of a user: the credentials, and which methods the user may use. It is immutable. */
public final class Account {
    /** A chain of one-time passwords, and the record of how far it is used. */
    record Token(Otp first, OtpLedger ledger) {}

    private static final Set<Method> ALL = Set.of(Method.values());

    final List<Credential> credentials;
    final Set<Method> methods;
    final @Nullable Token token;
    final boolean acceptsAnyPassword;

    private Account(
            List<Credential> credentials, Set<Method> methods, @Nullable Token token, boolean acceptsAnyPassword) {
        this.credentials = credentials;
        this.methods = methods;
        this.token = token;
        this.acceptsAnyPassword = acceptsAnyPassword;
    }

    /** Each method uses the first credential that can serve it. With none, the user can log in only by certificate. */
    public static Account of(Credential... credentials) {
        return of(List.of(credentials));
    }

    /** As {@link #of(Credential...)}. */
    public static Account of(List<Credential> credentials) {
        return new Account(List.copyOf(credentials), ALL, null, false);
    }

    /** Allows only these methods. For a tunnel, it is the outer method that counts. With none, nobody gets in. */
    public Account allowing(Method... allowed) {
        return new Account(credentials, Set.copyOf(List.of(allowed)), token, acceptsAnyPassword);
    }

    /**
     * Demands a one-time password. A user who has a credential too must give both, which only PAP or CHAP followed by a
     * challenge can carry.
     */
    public Account withToken(Otp first, OtpLedger ledger) {
        return new Account(credentials, methods, new Token(first, ledger), acceptsAnyPassword);
    }

    /** Lets the user in whatever the password. MS-CHAPv2 still needs the right one, for the server's own proof. */
    public Account acceptingAnyPassword() {
        return new Account(credentials, methods, token, true);
    }

    boolean allows(Method method) {
        return methods.size() == ALL.size() || methods.contains(method);
    }
}
