package org.diameterjca.api;

/**
 * The message listener interface of the resource adapter. A message-driven bean implements it in order to receive
 * Diameter requests.
 *
 * <p>The interface has no methods. Instead, annotate public methods of the bean with {@link OnRequest} to answer
 * requests, {@link OnSessionEnd} to be notified when sessions end, or {@link OnPeerChange} to be notified of peer state
 * changes. Deployment fails if such a method has an unsupported signature, or if two methods handle the same requests.
 *
 * <p>The methods run on threads of the application server, never on the adapter's I/O threads, so they may block. The
 * container's transaction attributes apply as for any message-driven bean.
 *
 * <p>The activation properties {@code application}, {@code command} and {@code realm} select the requests that the bean
 * receives. {@code concurrency} limits its concurrent calls, {@code queueSize} the requests that may wait for it, and
 * {@code batchSize} the requests in one call of a batch handler. All are optional.
 */
public interface DiameterListener {}
