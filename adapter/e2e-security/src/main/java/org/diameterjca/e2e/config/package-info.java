/** The settings of secure proxying. */
@NullMarked
package org.diameterjca.e2e.config;

import org.jspecify.annotations.NullMarked;
