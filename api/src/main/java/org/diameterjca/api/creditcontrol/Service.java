package org.diameterjca.api.creditcontrol;

import java.util.OptionalLong;
import java.util.Set;

/**
 * What a quota is granted for (RFC 8506 section 5.1.2): a rating group, some services, or some services of a rating
 * group.
 *
 * @param identifiers the Service-Identifiers
 */
public record Service(OptionalLong ratingGroup, Set<Long> identifiers) {
    /** The one quota of a session without Multiple-Services-Credit-Control. */
    public static final Service SESSION = new Service(OptionalLong.empty(), Set.of());

    /** Copies the set. */
    public Service {
        identifiers = Set.copyOf(identifiers);
    }

    /** A whole rating group. */
    public static Service ofRatingGroup(long number) {
        return new Service(OptionalLong.of(number), Set.of());
    }

    /** One service that has no rating group. */
    public static Service ofIdentifier(long identifier) {
        return new Service(OptionalLong.empty(), Set.of(identifier));
    }

    /** What this AVP of a request or an answer is about. */
    public static Service of(MultipleServicesCreditControl control) {
        return new Service(
                control.ratingGroup().map(OptionalLong::of).orElseGet(OptionalLong::empty),
                Set.copyOf(control.serviceIdentifiers()));
    }

    /** Starts a Multiple-Services-Credit-Control that names this service. */
    public MultipleServicesCreditControl.Builder control() {
        MultipleServicesCreditControl.Builder control = MultipleServicesCreditControl.builder();
        identifiers.stream().sorted().forEach(control::addServiceIdentifier);
        ratingGroup.ifPresent(control::ratingGroup);
        return control;
    }
}
