/** Signing, encrypting and verifying messages, and the evidence that a signature leaves. */
@NullMarked
package org.diameterjca.e2e.signature;

import org.jspecify.annotations.NullMarked;
