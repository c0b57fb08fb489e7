/** The certificates and keys of secure proxying: this node's own, and those of other nodes. */
@NullMarked
package org.diameterjca.e2e.keys;

import org.jspecify.annotations.NullMarked;
