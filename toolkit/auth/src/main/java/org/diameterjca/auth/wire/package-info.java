/** Internal: the packet formats of EAP and its tunneled methods. This package may change in any release. */
@NullMarked
package org.diameterjca.auth.wire;

import org.jspecify.annotations.NullMarked;
