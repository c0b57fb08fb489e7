/** Readiness, metrics and traces for an application that has this library. Its classes are not for programs to call. */
@NullMarked
package org.diameterjca.microprofile;

import org.jspecify.annotations.NullMarked;
