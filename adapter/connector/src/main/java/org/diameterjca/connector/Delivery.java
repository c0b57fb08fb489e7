package org.diameterjca.connector;

import org.diameterjca.stack.peer.InboundTransaction;

/** A request on its way to a handler. */
record Delivery(InboundTransaction transaction, HandlerMethod handler) {}
