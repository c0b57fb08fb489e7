/** Tests of beans with no server: a node in memory, a NAS, and a scripted server. */
@NullMarked
package org.diameterjca.testkit;

import org.jspecify.annotations.NullMarked;
