/** Routes inbound requests to a handler or to another node (RFC 6733 section 6.1). */
@NullMarked
package org.diameterjca.core.routing.inbound;

import org.jspecify.annotations.NullMarked;
