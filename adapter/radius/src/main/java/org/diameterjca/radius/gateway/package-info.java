/** What both sides of the gateway share: its loop, sockets, limits and session tables. */
@NullMarked
package org.diameterjca.radius.gateway;

import org.jspecify.annotations.NullMarked;
