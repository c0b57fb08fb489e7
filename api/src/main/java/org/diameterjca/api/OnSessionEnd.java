package org.diameterjca.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a method of a {@link DiameterListener} that is called when a server session ends, for example to release an IP
 * address or a credit reservation. The method must be public, return void, and take one {@link SessionEnd}.
 *
 * <p>It is called for every session of this node, whatever the application and whichever bean authorized it. It runs on
 * a thread of the application server, and does not delay any answer. In a cluster, it is called on only one member.
 *
 * <p>If the method throws or its transaction rolls back, the event is delivered again later. Make the method
 * idempotent: see {@link SessionEnd#mayBeRepeat}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OnSessionEnd {}
