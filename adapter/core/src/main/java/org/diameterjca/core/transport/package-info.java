/** Event loops and connections, over TCP and SCTP. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.transport;

import org.jspecify.annotations.NullMarked;
