/** Logging, queues, caches and other tools of the whole stack. */
@NullMarked
package org.diameterjca.core.support;

import org.jspecify.annotations.NullMarked;
