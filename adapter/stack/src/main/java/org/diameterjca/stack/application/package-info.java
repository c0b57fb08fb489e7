/** The seam for applications: what the core must know of their commands. */
@NullMarked
package org.diameterjca.stack.application;

import org.jspecify.annotations.NullMarked;
