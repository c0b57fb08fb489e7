/** Cuts a stream of octets into messages. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.codec;

import org.jspecify.annotations.NullMarked;
