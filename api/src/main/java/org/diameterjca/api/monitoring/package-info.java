/**
 * Hooks for monitoring and tracing libraries, such as {@code diameter-microprofile}. Beans do not need this package.
 */
@NullMarked
package org.diameterjca.api.monitoring;

import org.jspecify.annotations.NullMarked;
