/** Stored passwords, in cleartext or hashed. See {@link org.diameterjca.auth.credential.Credential}. */
@NullMarked
package org.diameterjca.auth.credential;

import org.jspecify.annotations.NullMarked;
