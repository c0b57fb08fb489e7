/** The session stage, the session table and its expiry, and the seam for session machines (RFC 6733 section 8). */
@NullMarked
package org.diameterjca.core.session;

import org.jspecify.annotations.NullMarked;
