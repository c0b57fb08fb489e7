/** Stored passwords, and the arithmetic of MS-CHAPv2. */
@NullMarked
package org.diameterjca.auth.credential;

import org.jspecify.annotations.NullMarked;
