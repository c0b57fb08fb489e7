/** The inbound transaction and its stages. {@code InboundPipeline} lists them in order. */
@NullMarked
package org.diameterjca.core.pipeline;

import org.jspecify.annotations.NullMarked;
