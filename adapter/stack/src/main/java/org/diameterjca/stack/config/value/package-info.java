/** The types of the values that settings have, and their parsers. */
@NullMarked
package org.diameterjca.stack.config.value;

import org.jspecify.annotations.NullMarked;
