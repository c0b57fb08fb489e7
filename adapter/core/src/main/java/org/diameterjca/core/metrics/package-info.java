/** Counters, peer events and traces. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.metrics;

import org.jspecify.annotations.NullMarked;
