/** Secure proxying: signatures and encryption from end to end. */
@NullMarked
package org.diameterjca.e2e;

import org.jspecify.annotations.NullMarked;
