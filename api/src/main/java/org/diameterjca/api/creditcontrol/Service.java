package org.diameterjca.api.creditcontrol;

import java.util.OptionalLong;
import java.util.Set;

/**
 * Identifies what a quota applies to (RFC 8506 section 5.1.2): a rating group, a set of services, or a set of services
 * within a rating group.
 *
 * @param identifiers the Service-Identifiers
 */
public record Service(OptionalLong ratingGroup, Set<Long> identifiers) {
    /** The single quota of a session that does not use Multiple-Services-Credit-Control. */
    public static final Service SESSION = new Service(OptionalLong.empty(), Set.of());

    /** Copies the set. */
    public Service {
        identifiers = Set.copyOf(identifiers);
    }

    /** Identifies a whole rating group. */
    public static Service ofRatingGroup(long number) {
        return new Service(OptionalLong.of(number), Set.of());
    }

    /** Identifies one service by its Service-Identifier, with no rating group. */
    public static Service ofIdentifier(long identifier) {
        return new Service(OptionalLong.empty(), Set.of(identifier));
    }

    /** Returns the rating group and services that a Multiple-Services-Credit-Control AVP refers to. */
    public static Service of(MultipleServicesCreditControl control) {
        return new Service(
                control.ratingGroup().map(OptionalLong::of).orElseGet(OptionalLong::empty),
                Set.copyOf(control.serviceIdentifiers()));
    }

    /** Returns a builder for a Multiple-Services-Credit-Control AVP, with this rating group and these services set. */
    public MultipleServicesCreditControl.Builder control() {
        MultipleServicesCreditControl.Builder control = MultipleServicesCreditControl.builder();
        identifiers.stream().sorted().forEach(control::addServiceIdentifier);
        ratingGroup.ifPresent(control::ratingGroup);
        return control;
    }
}
