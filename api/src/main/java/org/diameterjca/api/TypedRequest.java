package org.diameterjca.api;

/**
 * A request whose class is generated from the dictionary, and which knows the class of its answer.
 *
 * @param <A> the answer's class
 */
public abstract class TypedRequest<A extends Answer> extends Request {
    /** For generated classes. */
    protected TypedRequest(Request request, Command command) {
        super(request, command);
    }

    /** The typed view of an answer to this request. */
    public abstract A typedAnswer(Answer answer);
}
