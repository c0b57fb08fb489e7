/** For libraries that watch the adapter, such as {@code diameter-microprofile}. Beans have no need of it. */
@NullMarked
package org.diameterjca.api.monitoring;

import org.jspecify.annotations.NullMarked;
