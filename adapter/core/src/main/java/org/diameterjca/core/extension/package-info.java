/** The seam for extensions: what they get from a node, and what they can add to it. */
@NullMarked
package org.diameterjca.core.extension;

import org.jspecify.annotations.NullMarked;
