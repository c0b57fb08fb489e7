/** Generates the connector's properties and ra.xml from the declarations of the settings. */
@NullMarked
package org.diameterjca.connector.codegen;

import org.jspecify.annotations.NullMarked;
