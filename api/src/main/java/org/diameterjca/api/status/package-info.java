/**
 * Snapshots of a running node's peers, counters and queues. Get them from
 * {@link org.diameterjca.api.DiameterConnection#status}.
 */
@NullMarked
package org.diameterjca.api.status;

import org.jspecify.annotations.NullMarked;
