package org.diameterjca.sample.web;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.sample.ejb.Page;
import org.diameterjca.sample.ejb.SessionDesk;

/** The operator's routes for sessions, as docs/reference/sample.md lists them. web.xml asks for the login. */
@WebServlet({"/sessions", "/disconnect", "/reauthorize", "/forget"})
public class OperatorServlet extends HttpServlet {
    private static final long serialVersionUID = 1;

    @EJB
    private transient SessionDesk desk;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Exchange exchange = new Exchange(request, response);
        if (request.getServletPath().equals("/sessions")) {
            exchange.serve("GET", this::showSessions);
        } else {
            exchange.serve("POST", this::act);
        }
    }

    private void showSessions(Exchange exchange) throws IOException, RouteException {
        Optional<String> user = exchange.optional("user");
        try {
            SessionPage page = user.isPresent()
                    ? desk.sessionsOf(
                            user.get(), exchange.optional("after").orElse(""), exchange.limit(Exchange.MAX_PAGE_SIZE))
                    : new SessionPage(
                            desk.search(exchange.optional("search").orElse("").strip()), Optional.empty());
            exchange.reply(new Page<>(page.sessions(), page.next()), JsonViews::of, JsonViews.SESSION_COLUMNS);
        } catch (EJBException e) {
            throw e.getCause() instanceof IllegalArgumentException
                    ? Exchange.badCursor()
                    : Exchange.unavailable("The sessions are not available");
        }
    }

    private void act(Exchange exchange) throws IOException, RouteException {
        String session = exchange.required("session");
        ReAuthRequestType type =
                Boolean.parseBoolean(exchange.optional("authenticate").orElse(""))
                        ? ReAuthRequestType.AUTHORIZE_AUTHENTICATE
                        : ReAuthRequestType.AUTHORIZE_ONLY;
        SessionDesk.Outcome outcome = switch (exchange.request().getServletPath()) {
            case "/disconnect" -> desk.disconnect(session);
            case "/forget" -> desk.forget(session);
            default -> desk.reauthorize(session, type);
        };
        exchange.response().setHeader("X-Outcome", outcome.kind().name());
        exchange.reply(
                statusOf(outcome),
                outcome.kind() == SessionDesk.Outcome.Kind.PENDING
                        ? "The NAS has not answered, and is still being asked. " + outcome.text()
                        : outcome.text());
    }

    private static int statusOf(SessionDesk.Outcome outcome) {
        return switch (outcome.kind()) {
            case DONE -> HttpServletResponse.SC_OK;
            case NO_SESSION -> HttpServletResponse.SC_NOT_FOUND;
            case FAILED, PENDING, UNKNOWN -> HttpServletResponse.SC_BAD_GATEWAY;
        };
    }
}
