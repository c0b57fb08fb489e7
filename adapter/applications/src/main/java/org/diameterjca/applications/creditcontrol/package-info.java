/** Credit control (RFC 8506): the state machines of its server and its client. */
@NullMarked
package org.diameterjca.applications.creditcontrol;

import org.jspecify.annotations.NullMarked;
