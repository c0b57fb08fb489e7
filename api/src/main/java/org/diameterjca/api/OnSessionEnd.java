package org.diameterjca.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public void method of a {@link DiameterListener} whose one parameter is a {@link SessionEnd}. It is called
 * for each session of this node that has ended, and doesn't hold up any answer. If it throws or its transaction rolls
 * back, it is called again later: see {@link SessionEnd#mayBeRepeat}. In a cluster it is called on one member.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OnSessionEnd {}
