/** Logging, queues, caches and other tools of the whole stack. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.support;

import org.jspecify.annotations.NullMarked;
