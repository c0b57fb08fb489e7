/** The sessions of any application whose dictionary declares which requests open and end one. */
@NullMarked
package org.diameterjca.applications.declared;

import org.jspecify.annotations.NullMarked;
