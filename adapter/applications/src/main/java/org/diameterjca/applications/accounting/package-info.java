/** A client's accounting records, and their spool (RFC 6733 section 9.4). */
@NullMarked
package org.diameterjca.applications.accounting;

import org.jspecify.annotations.NullMarked;
