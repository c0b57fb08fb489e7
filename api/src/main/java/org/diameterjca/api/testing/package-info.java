/** Test doubles for the objects that the adapter passes to beans, for unit tests that run without a server. */
@NullMarked
package org.diameterjca.api.testing;

import org.jspecify.annotations.NullMarked;
