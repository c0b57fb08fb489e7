/** The queue between the event loops and a handler that may block: fair shares, session order, batches and shedding. */
@NullMarked
package org.diameterjca.core.delivery;

import org.jspecify.annotations.NullMarked;
