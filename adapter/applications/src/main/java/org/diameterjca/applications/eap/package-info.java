/** The EAP application (RFC 4072). */
@NullMarked
package org.diameterjca.applications.eap;

import org.jspecify.annotations.NullMarked;
