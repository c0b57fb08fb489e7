/** Secure proxying: signatures and encryption from end to end. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.e2e;

import org.jspecify.annotations.NullMarked;
