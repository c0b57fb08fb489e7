/**
 * Internal: the parsers of Diameter dictionary files, and the model that all formats are read into. The adapter and the
 * Maven plugin share this package, so it depends on nothing else in the API. It may change in any release. Applications
 * use {@code org.diameterjca.api.Dictionary} instead.
 */
@NullMarked
package org.diameterjca.api.dictionary;

import org.jspecify.annotations.NullMarked;
