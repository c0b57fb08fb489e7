package org.diameterjca.core.routing.table;

import java.net.IDN;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.LenientAvps;

/** The realms in a User-Name (RFC 7542). */
public final class Nai {
    private static final int MAX_REALM = 255;
    private static final Pattern REALM = Pattern.compile("[A-Za-z0-9_-]+(?:\\.[A-Za-z0-9_-]+)*+");

    private Nai() {}

    /** What follows the last "@", as a Destination-Realm (RFC 6733 section 6.1). */
    public static Optional<String> realmOf(Request request) {
        return LenientAvps.at(request, Avps.USER_NAME)
                .filter(name -> name.contains("@"))
                .flatMap(name -> asRealm(name.substring(name.lastIndexOf('@') + 1)));
    }

    /**
     * Turns {@code next!user@here} into {@code user@next} for that realm, again if that is local too (RFC 5729 section
     * 4.4). Empty if the name is not decorated.
     */
    public static Optional<Request> undecorate(Request request, Predicate<String> isLocal) {
        String name = LenientAvps.at(request, Avps.USER_NAME).orElse("");
        int at = name.lastIndexOf('@');
        int user = 0;
        String written = "";
        String realm = "";
        for (int bang = name.indexOf('!'); bang > 0 && bang < at; bang = name.indexOf('!', user)) {
            String prefix = name.substring(user, bang);
            Optional<String> next = asRealm(prefix).filter(text -> text.contains("."));
            if (next.isEmpty() || (user > 0 && !isLocal.test(realm.toLowerCase(Locale.ROOT)))) {
                break;
            }
            written = prefix;
            realm = next.get();
            user = bang + 1;
        }
        return user == 0
                ? Optional.empty()
                : Optional.of(request.with(Avps.USER_NAME.of(name.substring(user, at) + "@" + written))
                        .with(Avps.DESTINATION_REALM.of(realm)));
    }

    /** A DiameterIdentity is ASCII (RFC 6733 section 4.3.1). */
    private static Optional<String> asRealm(String text) {
        try {
            return Optional.of(text)
                    .filter(realm -> realm.length() <= MAX_REALM)
                    .map(IDN::toASCII)
                    .filter(realm ->
                            realm.length() <= MAX_REALM && REALM.matcher(realm).matches());
        } catch (IllegalArgumentException noDomainName) {
            return Optional.empty();
        }
    }
}
