package org.diameterjca.auth.wire;

/** A peer's packet breaks its format. The message says how, and never quotes the packet. */
public final class MalformedException extends Exception {
    private static final long serialVersionUID = 1;

    public MalformedException(String problem) {
        super(problem);
    }
}
