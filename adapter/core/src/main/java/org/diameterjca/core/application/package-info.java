/** The seam for applications: what the core must know of their commands. */
@NullMarked
package org.diameterjca.core.application;

import org.jspecify.annotations.NullMarked;
