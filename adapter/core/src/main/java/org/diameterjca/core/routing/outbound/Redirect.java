package org.diameterjca.core.routing.outbound;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.RedirectHostUsage;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.transport.TlsPorts;
import org.jspecify.annotations.Nullable;

/**
 * One of the places that a redirecting answer names (RFC 6733 section 6.1.8, RFC 7075).
 *
 * @param uris where the host is dialled; empty for a realm
 * @param name the host or the realm
 * @param author the Origin-Host of the answer
 * @param cacheKey null if it is for one request only
 */
record Redirect(
        List<DiameterUri> uris, String name, String author, RedirectCache.@Nullable Key cacheKey, Duration cacheTime) {
    private static final int MAX_PLACES = 16;
    private static final Duration LONGEST_CACHE_TIME = Duration.ofDays(1);

    /** In the answer's order. */
    static List<Redirect> allIn(Answer answer, boolean toRealms, Request request, Destination destination, Peer from) {
        String author = LenientAvps.name(answer, Avps.ORIGIN_HOST);
        Duration time = Collections.min(List.of(
                LenientAvps.at(answer, Avps.REDIRECT_MAX_CACHE_TIME).orElse(Duration.ZERO), LONGEST_CACHE_TIME));
        RedirectHostUsage usage =
                LenientAvps.at(answer, Avps.REDIRECT_HOST_USAGE).orElse(RedirectHostUsage.DONT_CACHE);
        RedirectCache.Key key = time.isZero() ? null : RedirectCache.key(from, usage, request, destination, author);
        Stream<Redirect> places = toRealms
                ? LenientAvps.all(answer, Avps.REDIRECT_REALM).stream()
                        .map(realm -> new Redirect(List.of(), realm.toLowerCase(Locale.ROOT), author, key, time))
                : answer.avps().stream()
                        .filter(avp -> LenientAvps.at(Group.of(avp), Avps.REDIRECT_HOST)
                                .isPresent())
                        .map(avp -> TlsPorts.urisOf(new String(avp.data(), US_ASCII)))
                        .map(uris -> new Redirect(uris, uris.get(0).host(), author, key, time));
        return places.limit(MAX_PLACES).toList();
    }

    boolean isToRealm() {
        return uris.isEmpty();
    }
}
