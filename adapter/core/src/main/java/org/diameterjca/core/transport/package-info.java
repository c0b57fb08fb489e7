/** Event loops and connections, over TCP and SCTP. */
@NullMarked
package org.diameterjca.core.transport;

import org.jspecify.annotations.NullMarked;
