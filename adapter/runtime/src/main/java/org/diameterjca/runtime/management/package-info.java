/** The node's MBean. */
@NullMarked
package org.diameterjca.runtime.management;

import org.jspecify.annotations.NullMarked;
