package org.diameterjca.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public method of a {@link DiameterListener} that answers requests.
 *
 * <p>Its parameter is a typed request, which picks the application and command, or a plain {@link Request}, for
 * which the bean's activation properties do. It returns the answer, or a {@link java.util.concurrent.CompletionStage}
 * of it. A handler of logins or terminations may have a {@link Session} as its second parameter. A handler of
 * accounting records may have an {@code Optional<Session>}. With a {@link Transit} there, it is a proxy.
 *
 * <p>A batch handler takes a {@code List} of requests, and perhaps a {@code List} of their sessions, and returns a
 * {@code List} of their answers in the same order. It gets whatever is waiting, in one call and one transaction. If
 * that call throws or is rolled back, each of its requests is delivered again, in a list of one.
 *
 * <p>The answer leaves after the method's transaction has committed; if the method throws, the peer gets 5012, or
 * 4002 for an accounting record. An answer that the adapter can't send rolls the transaction back. By the EJB rules, a
 * checked exception does not, unless it is an {@code @ApplicationException(rollback = true)}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OnRequest {}
