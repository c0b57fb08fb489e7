/**
 * Publishes the adapter's readiness, metrics and traces through MicroProfile Health, Metrics and Telemetry. Packaging
 * this library in a web application is enough to install it.
 *
 * <p>Internal: the classes are public only so that the container can create them. Applications must not call them.
 */
@NullMarked
package org.diameterjca.microprofile;

import org.jspecify.annotations.NullMarked;
