/** What a result leads to: failover, a later retry, or giving up. Internal: it may change in any release. */
@NullMarked
package org.diameterjca.stack.result;

import org.jspecify.annotations.NullMarked;
