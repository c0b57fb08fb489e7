/** The seam for session stores, and the store in memory. */
@NullMarked
package org.diameterjca.core.session.store;

import org.jspecify.annotations.NullMarked;
