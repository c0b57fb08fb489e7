package org.diameterjca.runtime.dispatch;

import org.diameterjca.core.pipeline.InboundTransaction;

/** A request on its way to a handler. */
record Delivery(InboundTransaction transaction, HandlerMethod handler) {}
