package org.diameterjca.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method of a {@link DiameterListener} that is called whenever a peer changes state. The method must be public,
 * return void, and take one {@link org.diameterjca.api.status.PeerStatus}. The calls are made on a thread of the
 * application server, one at a time and in order.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OnPeerChange {}
