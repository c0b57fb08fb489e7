/** Assembles a node for its host: the resource adapter, the tool or the demo. */
@NullMarked
package org.diameterjca.runtime;

import org.jspecify.annotations.NullMarked;
