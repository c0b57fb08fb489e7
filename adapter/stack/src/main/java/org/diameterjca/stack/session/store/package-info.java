/** The seam for session stores, and the store in memory. */
@NullMarked
package org.diameterjca.stack.session.store;

import org.jspecify.annotations.NullMarked;
