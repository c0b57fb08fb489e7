/** The gateway's side towards RADIUS home servers: requests to them, and their Disconnect and CoA. */
@NullMarked
package org.diameterjca.radius.home;

import org.jspecify.annotations.NullMarked;
