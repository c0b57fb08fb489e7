/** Counters, peer events and traces. */
@NullMarked
package org.diameterjca.core.metrics;

import org.jspecify.annotations.NullMarked;
