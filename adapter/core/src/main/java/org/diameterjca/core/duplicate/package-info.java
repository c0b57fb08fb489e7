/** Duplicate detection: a repeated request gets the first one's answer. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.duplicate;

import org.jspecify.annotations.NullMarked;
