/** RADIUS packets and attributes on the wire (RFC 2865, RFC 2866, RFC 5176). */
@NullMarked
package org.diameterjca.radius.codec;

import org.jspecify.annotations.NullMarked;
