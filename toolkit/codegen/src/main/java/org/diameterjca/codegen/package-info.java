/** The Maven plugin that writes typed commands, groups, enumerations and AVP constants from dictionaries. */
@NullMarked
package org.diameterjca.codegen;

import org.jspecify.annotations.NullMarked;
