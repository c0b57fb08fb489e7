/** The packet formats of EAP and its tunnels. This package is internal, and may change in any release. */
@NullMarked
package org.diameterjca.auth.wire;

import org.jspecify.annotations.NullMarked;
