package org.diameterjca.auth;

import java.util.List;
import java.util.Set;
import org.diameterjca.auth.credential.Credential;
import org.diameterjca.auth.otp.Otp;
import org.diameterjca.auth.otp.OtpLedger;
import org.jspecify.annotations.Nullable;

/** A user's stored credentials, and the authentication methods that the user may use. It is immutable. */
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

    /**
     * Creates an account that allows all methods. Each method uses the first credential that supports it. An account
     * with no credentials can log in only with a client certificate.
     */
    public static Account of(Credential... credentials) {
        return of(List.of(credentials));
    }

    /** Like {@link #of(Credential...)}. */
    public static Account of(List<Credential> credentials) {
        return new Account(List.copyOf(credentials), ALL, null, false);
    }

    /**
     * Returns a copy that allows only these methods. For PEAP and EAP-TTLS, the outer method is what counts. If no
     * method is given, every login is rejected.
     */
    public Account allowing(Method... allowed) {
        return new Account(credentials, Set.copyOf(List.of(allowed)), token, acceptsAnyPassword);
    }

    /**
     * Returns a copy that requires a one-time password (RFC 2289). If the account also has a credential, the user must
     * give both. That works only with PAP or CHAP, followed by a challenge for the one-time password.
     *
     * @param first the start of the user's chain of one-time passwords
     * @param ledger the persistent record of the passwords that have been used
     */
    public Account withToken(Otp first, OtpLedger ledger) {
        return new Account(credentials, methods, new Token(first, ledger), acceptsAnyPassword);
    }

    /**
     * Returns a copy that accepts any password. MS-CHAPv2 still needs the correct one, because the server must prove to
     * the client that it knows the password too.
     */
    public Account acceptingAnyPassword() {
        return new Account(credentials, methods, token, true);
    }

    boolean allows(Method method) {
        return methods.size() == ALL.size() || methods.contains(method);
    }
}
