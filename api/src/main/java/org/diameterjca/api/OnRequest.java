package org.diameterjca.api;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a public method of a {@link DiameterListener} as a request handler.
 *
 * <p><b>Signature.</b> The first parameter is the request. A typed request, such as
 * {@link org.diameterjca.api.nasreq.AaRequest}, selects the application and command. With a plain {@link Request}, the
 * bean's activation properties select them. The method returns the answer, or a
 * {@link java.util.concurrent.CompletionStage} of it. It may have a second parameter:
 *
 * <ul>
 *   <li>{@link Session}, for logins, Session-Termination-Requests, and commands that
 *       {@linkplain Command#declaresSession declare a session}, such as credit control;
 *   <li>{@code Optional<Session>}, for accounting requests, which may have no session;
 *   <li>{@link Transit}, which makes the method a proxy.
 * </ul>
 *
 * <p><b>Batches.</b> A batch handler takes a {@code List} of requests, and optionally a {@code List} of their sessions.
 * It returns a {@code List} of their answers in the same order. It receives the requests that are waiting, up to
 * {@code batchSize}, in one call and one transaction. If that call throws or is rolled back, each of its requests is
 * delivered again in a list of one.
 *
 * <p><b>Threads.</b> The adapter validates the request, and then calls the method on a thread of the application
 * server. The requests of one session are delivered one at a time, in order of arrival. Different sessions are served
 * in parallel, on up to {@code concurrency} threads.
 *
 * <p><b>Transactions and failures.</b> The answer is sent after the method's transaction has committed. If the method
 * throws or returns null, the peer gets Result-Code 5012 (DIAMETER_UNABLE_TO_COMPLY), or 4002 (DIAMETER_OUT_OF_SPACE)
 * for an accounting request. Returning an invalid answer rolls the transaction back. Under the EJB rules, a checked
 * exception does not roll it back, unless the exception is annotated with
 * {@code @ApplicationException(rollback = true)}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface OnRequest {}
