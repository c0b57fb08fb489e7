/**
 * The API of the Diameter resource adapter: the messages of the base protocol (RFC 6733), and the interfaces through
 * which beans receive and send them.
 *
 * <p>To <b>receive</b> requests, write a message-driven bean that implements
 * {@link org.diameterjca.api.DiameterListener} and has {@link org.diameterjca.api.OnRequest} methods. To <b>send</b>
 * requests, or to disconnect or change a user's session, inject a {@link org.diameterjca.api.DiameterConnectionFactory}
 * into any bean and use its {@link org.diameterjca.api.DiameterConnection}.
 *
 * <p>{@link org.diameterjca.api.Message} explains how to read and build messages, and {@link org.diameterjca.api.Avps}
 * defines the standard AVPs. The typed commands are in {@link org.diameterjca.api.nasreq},
 * {@link org.diameterjca.api.eap} and {@link org.diameterjca.api.creditcontrol}. Messages, AVPs and definitions are
 * immutable and thread-safe. Builders are not thread-safe.
 *
 * <p><b>Compatibility.</b> Later releases keep everything that is public in these packages, except what is marked
 * "Internal". Protected constructors exist for generated classes, and may change. Do not extend the API's classes.
 * Apart from test doubles, implement only the listener interfaces and {@code RequestTracer}, because the other
 * interfaces may gain methods. Enumerations may gain values.
 */
@NullMarked
package org.diameterjca.api;

import org.jspecify.annotations.NullMarked;
