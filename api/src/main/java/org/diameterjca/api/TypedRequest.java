package org.diameterjca.api;

/**
 * The base class of the request classes that are generated from a dictionary. Each knows the class of its answer, so
 * {@link DiameterConnection#send(TypedRequest)} returns a typed answer.
 *
 * @param <A> the answer's class
 */
public abstract class TypedRequest<A extends Answer> extends Request {
    /** For generated classes. */
    protected TypedRequest(Request request, Command command) {
        super(request, command);
    }

    /** Returns the typed view of an answer to this request. */
    public abstract A typedAnswer(Answer answer);
}
