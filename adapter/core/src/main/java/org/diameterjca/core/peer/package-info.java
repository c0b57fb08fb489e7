/** Peers and their connections (RFC 6733 section 5, RFC 3539). */
@NullMarked
package org.diameterjca.core.peer;

import org.jspecify.annotations.NullMarked;
