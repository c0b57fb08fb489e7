/** Translation between RADIUS attributes and AVPs (RFC 4005 section 9), and repairs of faulty attributes. */
@NullMarked
package org.diameterjca.radius.translation;

import org.jspecify.annotations.NullMarked;
