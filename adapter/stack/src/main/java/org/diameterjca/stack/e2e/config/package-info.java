/** The settings of secure proxying. */
@NullMarked
package org.diameterjca.stack.e2e.config;

import org.jspecify.annotations.NullMarked;
