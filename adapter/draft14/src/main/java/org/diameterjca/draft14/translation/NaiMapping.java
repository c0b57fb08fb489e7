package org.diameterjca.draft14.translation;

import com.github.benmanes.caffeine.cache.Cache;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Avps;
import org.diameterjca.core.support.Caches;
import org.diameterjca.core.support.LenientAvps;

/** Turns the draft's NAIs into hosts and realms, and back into the spelling that their owners use. */
public final class NaiMapping {
    private static final int MAX_REMEMBERED = 100_000;
    private static final int MAX_LENGTH = 255;
    private static final Duration MEMORY = Duration.ofDays(30);

    /** The host is empty for a realm alone. */
    public record Name(String host, String realm) {
        /** The guide's section 3.1.2 makes a host name by putting a dot for the "@". */
        public static Name of(String nai) {
            int at = nai.lastIndexOf('@');
            if (at < 0) {
                return new Name(nai, nai.substring(nai.indexOf('.') + 1));
            }
            Name parts = new Name(nai.substring(0, at), nai.substring(at + 1));
            return at == 0 || parts.liesInRealm() ? parts : new Name(parts.host + "." + parts.realm, parts.realm);
        }

        static Name originOf(AvpContainer message) {
            return new Name(
                    LenientAvps.at(message, Avps.ORIGIN_HOST).orElse(""),
                    LenientAvps.at(message, Avps.ORIGIN_REALM).orElse(""));
        }

        static Name destinationOf(AvpContainer message) {
            return new Name(
                    LenientAvps.at(message, Avps.DESTINATION_HOST).orElse(""),
                    LenientAvps.at(message, Avps.DESTINATION_REALM).orElse(""));
        }

        String nai() {
            if (realm.isEmpty() || (!host.isEmpty() && of(host).realm.equalsIgnoreCase(realm))) {
                return host;
            }
            return (liesInRealm() ? host.substring(0, host.length() - realm.length() - 1) : host) + "@" + realm;
        }

        /** Whether the NAI is a spelling of this. */
        boolean isSpelled(String nai) {
            return of(nai).lowerCase().equals(of(nai()).lowerCase());
        }

        public Name lowerCase() {
            return new Name(host.toLowerCase(Locale.ROOT), realm.toLowerCase(Locale.ROOT));
        }

        private boolean liesInRealm() {
            return lowerCase().host.endsWith("." + lowerCase().realm);
        }
    }

    private final Name own;
    private final Cache<Name, String> spellings;

    /** An NAI can't say that a host lies outside its realm, so those that we have written are looked up. */
    private final Cache<String, Name> outsideTheirRealm;

    public NaiMapping(Name own, LongSupplier nanoTime) {
        this.own = own;
        this.spellings = Caches.expiring(nanoTime, MAX_REMEMBERED, nai -> MEMORY);
        this.outsideTheirRealm = Caches.expiring(nanoTime, MAX_REMEMBERED, name -> MEMORY);
    }

    public Name own() {
        return own;
    }

    /** Reads a Host-Name. */
    public Name origin(String nai) {
        Name name = Name.of(nai);
        if (nai.equals(name.nai())) {
            spellings.invalidate(name.lowerCase());
        } else if (nai.length() <= MAX_LENGTH && !own.isSpelled(nai)) {
            spellings.put(name.lowerCase(), nai);
        }
        return name;
    }

    /** Reads a Destination-NAI. */
    public Name destination(String nai) {
        return own.isSpelled(nai) ? own : Objects.requireNonNullElse(outsideTheirRealm.getIfPresent(nai), Name.of(nai));
    }

    String spell(Name name) {
        String nai = Objects.requireNonNullElseGet(spellings.getIfPresent(name.lowerCase()), name::nai);
        if (name.host().contains(".") && !name.realm().isEmpty() && !name.liesInRealm()) {
            outsideTheirRealm.put(nai, name);
        }
        return nai;
    }
}
