/** The requests that await an answer from a peer (RFC 6733 section 6.2.1). */
@NullMarked
package org.diameterjca.core.peer.pending;

import org.jspecify.annotations.NullMarked;
