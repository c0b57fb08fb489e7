/** The settings of peers: who they are, their policy, and the timers of their connections. */
@NullMarked
package org.diameterjca.core.peer.config;

import org.jspecify.annotations.NullMarked;
