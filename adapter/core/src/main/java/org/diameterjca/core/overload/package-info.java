/**
 * Overload control: DOIC with the loss algorithm (RFC 7683), and DRMP priorities (RFC 7944).
 */
@NullMarked
package org.diameterjca.core.overload;

import org.jspecify.annotations.NullMarked;
