/** A client's accounting records, and their spool (RFC 6733 section 9.4). Internal: it may change in any release. */
@NullMarked
package org.diameterjca.applications.accounting;

import org.jspecify.annotations.NullMarked;
