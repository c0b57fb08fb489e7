/** Keys, certificates and the checks of TLS. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.core.tls;

import org.jspecify.annotations.NullMarked;
