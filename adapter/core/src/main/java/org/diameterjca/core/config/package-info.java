/** Reads and checks a node's settings. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.config;

import org.jspecify.annotations.NullMarked;
