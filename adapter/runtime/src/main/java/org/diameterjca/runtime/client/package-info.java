/** What applications send with: connections, client sessions and requests in transit. */
@NullMarked
package org.diameterjca.runtime.client;

import org.jspecify.annotations.NullMarked;
