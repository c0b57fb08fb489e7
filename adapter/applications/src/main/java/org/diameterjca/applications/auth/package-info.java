/** The authorization session state machines of RFC 6733 section 8.1, for NASREQ and EAP. */
@NullMarked
package org.diameterjca.applications.auth;

import org.jspecify.annotations.NullMarked;
