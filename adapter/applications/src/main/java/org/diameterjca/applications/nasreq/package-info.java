/** The network access server application (RFC 7155). */
@NullMarked
package org.diameterjca.applications.nasreq;

import org.jspecify.annotations.NullMarked;
