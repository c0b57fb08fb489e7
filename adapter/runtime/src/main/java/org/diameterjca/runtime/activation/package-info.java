/** The activation properties of a bean, as every host reads them. */
@NullMarked
package org.diameterjca.runtime.activation;

import org.jspecify.annotations.NullMarked;
