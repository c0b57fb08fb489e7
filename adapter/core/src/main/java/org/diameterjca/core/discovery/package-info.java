/** Finding a realm's servers in DNS (RFC 6733 section 5.2, RFC 6408). */
@NullMarked
package org.diameterjca.core.discovery;

import org.jspecify.annotations.NullMarked;
