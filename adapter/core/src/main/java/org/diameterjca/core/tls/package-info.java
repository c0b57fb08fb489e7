/** Keys, certificates and the checks of TLS. */
@NullMarked
package org.diameterjca.core.tls;

import org.jspecify.annotations.NullMarked;
