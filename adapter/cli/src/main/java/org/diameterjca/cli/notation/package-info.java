/** Messages as people read and write them: text, JSON and hex. */
@NullMarked
package org.diameterjca.cli.notation;

import org.jspecify.annotations.NullMarked;
