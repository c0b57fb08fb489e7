/** The session store of a cluster, on a data grid. */
@NullMarked
package org.diameterjca.stack.cluster;

import org.jspecify.annotations.NullMarked;
