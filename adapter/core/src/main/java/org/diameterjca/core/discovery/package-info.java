/** Finding a realm's servers in DNS (RFC 6733 section 5.2, RFC 6408). Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.discovery;

import org.jspecify.annotations.NullMarked;
