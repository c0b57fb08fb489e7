/** The types of the values that settings have, and their parsers. */
@NullMarked
package org.diameterjca.core.config.value;

import org.jspecify.annotations.NullMarked;
