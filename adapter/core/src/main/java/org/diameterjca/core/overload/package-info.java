/**
 * Overload control: DOIC with the loss algorithm (RFC 7683), and DRMP priorities (RFC 7944). Internal: it may change in
 * any release.
 */
@NullMarked
package org.diameterjca.core.overload;

import org.jspecify.annotations.NullMarked;
