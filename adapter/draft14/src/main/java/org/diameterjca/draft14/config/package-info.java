/** The settings of the draft-14 dialect. */
@NullMarked
package org.diameterjca.draft14.config;

import org.jspecify.annotations.NullMarked;
