package org.diameterjca.sample.users;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * One entry of a users file, understood.
 *
 * @param position its place among the file's entries
 * @param controls in the order in which they are applied
 */
record Entry(
        int position,
        List<Predicate<Profile>> checks,
        List<Consumer<Profile>> controls,
        List<ReplyItem> replies,
        boolean fallsThrough) {
    /** Adds this entry to the profile if it matches. Returns whether to go on with the next. */
    boolean applyTo(Profile profile) {
        for (Predicate<Profile> check : checks) {
            if (!check.test(profile)) {
                return true;
            }
        }
        profile.replyList.apply(replies);
        controls.forEach(control -> control.accept(profile));
        return fallsThrough;
    }
}
