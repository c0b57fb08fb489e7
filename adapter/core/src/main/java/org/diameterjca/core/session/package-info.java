/** Authorization sessions, as server and as client (RFC 6733 section 8). Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.session;

import org.jspecify.annotations.NullMarked;
