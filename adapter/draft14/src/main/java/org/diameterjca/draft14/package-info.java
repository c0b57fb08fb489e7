/**
 * The wire of draft-calhoun-diameter-14, translated at the edge. Sections are that draft's, and "the guide" is
 * draft-calhoun-diameter-impl-guide-04.
 */
@NullMarked
package org.diameterjca.draft14;

import org.jspecify.annotations.NullMarked;
