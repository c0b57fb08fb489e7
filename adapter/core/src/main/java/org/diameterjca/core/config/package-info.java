/** Reads and checks a node's settings. */
@NullMarked
package org.diameterjca.core.config;

import org.jspecify.annotations.NullMarked;
