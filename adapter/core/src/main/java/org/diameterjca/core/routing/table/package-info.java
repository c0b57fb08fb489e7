/** The realm-based routing table (RFC 6733 section 2.7) and its settings. */
@NullMarked
package org.diameterjca.core.routing.table;

import org.jspecify.annotations.NullMarked;
