/** The gateway's side towards RADIUS clients: their logins and records, and Disconnect and CoA to them. */
@NullMarked
package org.diameterjca.radius.nas;

import org.jspecify.annotations.NullMarked;
