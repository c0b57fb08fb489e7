/** Delivers requests and events to the annotated methods of an application. */
@NullMarked
package org.diameterjca.runtime.dispatch;

import org.jspecify.annotations.NullMarked;
