/** Counters, peer events and traces. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.stack.metrics;

import org.jspecify.annotations.NullMarked;
