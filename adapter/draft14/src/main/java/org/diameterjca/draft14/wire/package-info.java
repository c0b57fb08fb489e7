/** Draft-14's messages on the wire, with their hop-by-hop security. */
@NullMarked
package org.diameterjca.draft14.wire;

import org.jspecify.annotations.NullMarked;
