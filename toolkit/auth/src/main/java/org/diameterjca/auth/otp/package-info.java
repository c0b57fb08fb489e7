/** One-time passwords (RFC 2289). */
@NullMarked
package org.diameterjca.auth.otp;

import org.jspecify.annotations.NullMarked;
