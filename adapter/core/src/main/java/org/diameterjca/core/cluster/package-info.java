/** What the members of a cluster build on a key-value store: membership, a common clock, and forwarded requests. */
@NullMarked
package org.diameterjca.core.cluster;

import org.jspecify.annotations.NullMarked;
