/** Duplicate detection: a repeated request gets the first one's answer. */
@NullMarked
package org.diameterjca.core.duplicate;

import org.jspecify.annotations.NullMarked;
