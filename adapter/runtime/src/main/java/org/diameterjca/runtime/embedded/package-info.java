/** A node whose handlers are plain objects. The embedded node and the test kit are made of it. */
@NullMarked
package org.diameterjca.runtime.embedded;

import org.jspecify.annotations.NullMarked;
