/** Translation between draft-14's messages and those of RFC 6733. */
@NullMarked
package org.diameterjca.draft14.translation;

import org.jspecify.annotations.NullMarked;
