/**
 * The typed commands of the Diameter Network Access Server application, NASREQ (RFC 7155). A server handles
 * {@link org.diameterjca.api.nasreq.AaRequest} for logins and {@link org.diameterjca.api.nasreq.AccountingRequest} for
 * accounting. The RADIUS gateway translates Access-Requests without EAP, and Accounting-Requests, into the same
 * commands.
 */
@NullMarked
package org.diameterjca.api.nasreq;

import org.jspecify.annotations.NullMarked;
