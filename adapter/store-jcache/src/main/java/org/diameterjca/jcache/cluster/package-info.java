/** The session store of a cluster, on a data grid. */
@NullMarked
package org.diameterjca.jcache.cluster;

import org.jspecify.annotations.NullMarked;
