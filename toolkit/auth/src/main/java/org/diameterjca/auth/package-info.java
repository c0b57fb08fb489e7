/**
 * Checks logins for a bean, whichever method they use. {@link org.diameterjca.auth.Authenticator} is the entry point.
 */
@NullMarked
package org.diameterjca.auth;

import org.jspecify.annotations.NullMarked;
