package org.diameterjca.sample.web;

/** A request that a route can't serve, with the HTTP status and the text of its reply. */
final class RouteException extends Exception {
    private static final long serialVersionUID = 1;

    final int status;

    RouteException(int status, String text) {
        super(text);
        this.status = status;
    }
}
