/** The outbound chain: next hop, failover and redirects (RFC 6733 sections 5.5.4 and 6.1). */
@NullMarked
package org.diameterjca.core.routing.outbound;

import org.jspecify.annotations.NullMarked;
