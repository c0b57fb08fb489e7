package org.diameterjca.sample.web;

import jakarta.ejb.EJB;
import jakarta.json.Json;
import jakarta.json.JsonObjectBuilder;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.sample.ejb.Accounts;
import org.diameterjca.sample.ejb.SessionDesk;

/** The operator's routes for prepaid accounts, as docs/reference/sample.md lists them. web.xml asks for the login. */
@WebServlet({"/balance", "/topup"})
public class PrepaidServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    /** Each RAR may take a whole requestTimeout. */
    private static final int MAX_REAUTHORIZED = 8;

    @EJB
    private transient Accounts accounts;

    @EJB
    private transient SessionDesk desk;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        boolean topUp = request.getServletPath().equals("/topup");
        String method = topUp ? "POST" : "GET";
        String subscriber = Objects.requireNonNullElse(request.getParameter("subscriber"), "");
        String octets = Objects.requireNonNullElse(request.getParameter("octets"), "");
        if (!request.getMethod().equals(method)) {
            reply(response, HttpServletResponse.SC_METHOD_NOT_ALLOWED, "Use " + method);
        } else if (topUp && request.getHeader("X-Requested-By") == null) {
            reply(response, HttpServletResponse.SC_FORBIDDEN, "The header X-Requested-By is required");
        } else if (!subscriber.matches("\\+?[0-9]{1,63}") || (topUp && !octets.matches("[1-9][0-9]{0,14}"))) {
            reply(
                    response,
                    HttpServletResponse.SC_BAD_REQUEST,
                    "subscriber is a telephone number" + (topUp ? ", and octets is from 1 to 999999999999999" : ""));
        } else {
            try {
                show(
                        response,
                        topUp ? accounts.topUp(subscriber, Long.parseLong(octets)) : accounts.find(subscriber),
                        topUp);
            } catch (SQLException e) {
                reply(response, HttpServletResponse.SC_SERVICE_UNAVAILABLE, "The database is not available");
            }
        }
    }

    /** The top-up has committed by now, so the update that each RAR causes finds the new balance. */
    private void show(HttpServletResponse response, Optional<Accounts.Account> found, boolean reauthorizes)
            throws IOException {
        if (found.isEmpty()) {
            reply(response, HttpServletResponse.SC_NOT_FOUND, "There is no such subscriber");
            return;
        }
        Accounts.Account account = found.get();
        JsonObjectBuilder json = Json.createObjectBuilder()
                .add("paidIn", account.paidIn())
                .add("balance", account.balance())
                .add("reserved", account.reserved())
                .add("used", account.used());
        if (reauthorizes) {
            json.add(
                    "reauthorized",
                    account.sessions().stream()
                            .map(id -> desk.reauthorize(id, ReAuthRequestType.AUTHORIZE_ONLY)
                                    .kind())
                            .filter(kind -> kind != SessionDesk.Outcome.Kind.NO_SESSION)
                            .limit(MAX_REAUTHORIZED)
                            .filter(kind -> kind == SessionDesk.Outcome.Kind.DONE)
                            .count());
        }
        response.setContentType("application/json; charset=UTF-8");
        response.getWriter().println(json.build());
    }

    private static void reply(HttpServletResponse response, int status, String text) throws IOException {
        response.setStatus(status);
        response.setContentType("text/plain; charset=UTF-8");
        response.getWriter().println(text);
    }
}
