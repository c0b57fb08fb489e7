/** The local node: its identity, identifiers, validators and error answers. */
@NullMarked
package org.diameterjca.core.local;

import org.jspecify.annotations.NullMarked;
