/**
 * The one model that every format of Diameter dictionary is read into. The adapter and the Maven plugin share it, so it
 * uses nothing else of the API. It is internal: applications use {@code Dictionary}.
 */
@NullMarked
package org.diameterjca.api.dictionary;

import org.jspecify.annotations.NullMarked;
