/** The settings of the draft-14 dialect. */
@NullMarked
package org.diameterjca.stack.draft.config;

import org.jspecify.annotations.NullMarked;
