/** Finds Diameter messages in packet captures. */
@NullMarked
package org.diameterjca.cli.capture;

import org.jspecify.annotations.NullMarked;
