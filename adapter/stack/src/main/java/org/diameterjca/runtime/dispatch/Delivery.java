package org.diameterjca.runtime.dispatch;

import org.diameterjca.stack.pipeline.InboundTransaction;

/** A request on its way to a handler. */
record Delivery(InboundTransaction transaction, HandlerMethod handler) {}
