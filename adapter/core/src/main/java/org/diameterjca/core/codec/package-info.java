/** Cuts a stream of octets into messages. */
@NullMarked
package org.diameterjca.core.codec;

import org.jspecify.annotations.NullMarked;
