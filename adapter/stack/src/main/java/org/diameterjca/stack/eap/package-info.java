/** The EAP application (RFC 4072). */
@NullMarked
package org.diameterjca.stack.eap;

import org.jspecify.annotations.NullMarked;
