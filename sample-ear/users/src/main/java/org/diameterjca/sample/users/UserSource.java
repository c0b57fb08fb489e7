package org.diameterjca.sample.users;

import org.diameterjca.api.Request;

/** Where the users are: a users file, or a database. */
public interface UserSource {
    Profile profile(String userName, Request request);
}
