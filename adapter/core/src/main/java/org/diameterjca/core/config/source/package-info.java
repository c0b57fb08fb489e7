/** Reads settings from connector properties and files, and reloads them. */
@NullMarked
package org.diameterjca.core.config.source;

import org.jspecify.annotations.NullMarked;
