package org.diameterjca.sample.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ejb.EJB;
import jakarta.ejb.EJBException;
import jakarta.inject.Inject;
import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.sample.ejb.Records;
import org.diameterjca.sample.ejb.SessionDesk;
import org.jspecify.annotations.Nullable;

/** The operator's routes, as docs/sample.md lists them. web.xml asks for the login. */
@WebServlet({"/status", "/sessions", "/records", "/disconnect", "/reauthorize", "/forget"})
public class OperatorServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final int PAGE_SIZE = 1000;

    @EJB
    private transient SessionDesk desk;

    @Inject
    private transient Records records;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        switch (request.getServletPath()) {
            case "/status" -> showStatus(response);
            case "/sessions" -> showSessions(request, response);
            case "/records" -> showRecords(request.getParameter("session"), response);
            default -> reply(response, HttpServletResponse.SC_METHOD_NOT_ALLOWED, "Use POST");
        }
    }

    private void showStatus(HttpServletResponse response) throws IOException {
        NodeStatus status = desk.status().orElse(null);
        if (status == null) {
            reply(response, HttpServletResponse.SC_SERVICE_UNAVAILABLE, "The adapter is not available");
        } else {
            write(response, "application/json", StatusJson.of(status).toString());
        }
    }

    private void showSessions(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String user = request.getParameter("user");
        String text = Objects.requireNonNullElse(request.getParameter("search"), "");
        try {
            if (user == null) {
                reply(response, desk.search(text.strip()).stream().map(JsonViews::of));
                return;
            }
            SessionPage page =
                    desk.sessionsOf(user, Objects.requireNonNullElse(request.getParameter("after"), ""), PAGE_SIZE);
            page.next()
                    .ifPresent(next -> response.setHeader(
                            "Link",
                            "<sessions?user=" + URLEncoder.encode(user, UTF_8) + "&after="
                                    + URLEncoder.encode(next, UTF_8) + ">; rel=\"next\""));
            reply(response, page.sessions().stream().map(JsonViews::of));
        } catch (EJBException e) {
            if (e.getCause() instanceof IllegalArgumentException) {
                reply(response, HttpServletResponse.SC_BAD_REQUEST, "after is not from a Link header of this route");
            } else {
                reply(response, HttpServletResponse.SC_SERVICE_UNAVAILABLE, "The sessions are not available");
            }
        }
    }

    private void showRecords(@Nullable String session, HttpServletResponse response) throws IOException {
        try {
            List<Records.Stored> found = session != null ? records.ofSession(session) : records.latest();
            reply(response, found.stream().map(JsonViews::of));
        } catch (SQLException e) {
            records.report("The records can't be read", e);
            reply(response, HttpServletResponse.SC_SERVICE_UNAVAILABLE, "The database is not available");
        }
    }

    private static boolean isQuery(String route) {
        return !List.of("/disconnect", "/reauthorize", "/forget").contains(route);
    }

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String session = request.getParameter("session");
        if (isQuery(request.getServletPath())) {
            reply(response, HttpServletResponse.SC_METHOD_NOT_ALLOWED, "Use GET");
        } else if (request.getHeader("X-Requested-By") == null) {
            // Another site's page can make a browser post a form with its login, but not with this header.
            reply(response, HttpServletResponse.SC_FORBIDDEN, "The header X-Requested-By is required");
        } else if (session == null) {
            reply(response, HttpServletResponse.SC_BAD_REQUEST, "session is required");
        } else {
            ReAuthRequestType type = Boolean.parseBoolean(request.getParameter("authenticate"))
                    ? ReAuthRequestType.AUTHORIZE_AUTHENTICATE
                    : ReAuthRequestType.AUTHORIZE_ONLY;
            SessionDesk.Outcome outcome = switch (request.getServletPath()) {
                case "/disconnect" -> desk.disconnect(session);
                case "/forget" -> desk.forget(session);
                default -> desk.reauthorize(session, type);
            };
            response.setHeader("X-Outcome", outcome.kind().name());
            reply(
                    response,
                    statusOf(outcome),
                    outcome.kind() == SessionDesk.Outcome.Kind.PENDING
                            ? "The NAS has not answered, and is still being asked. " + outcome.text()
                            : outcome.text());
        }
    }

    private static int statusOf(SessionDesk.Outcome outcome) {
        return switch (outcome.kind()) {
            case DONE -> HttpServletResponse.SC_OK;
            case NO_SESSION -> HttpServletResponse.SC_NOT_FOUND;
            case FAILED, PENDING -> HttpServletResponse.SC_BAD_GATEWAY;
        };
    }

    private static void reply(HttpServletResponse response, Stream<JsonObject> items) throws IOException {
        write(
                response,
                "application/json",
                Json.createArrayBuilder(items.toList()).build().toString());
    }

    private static void reply(HttpServletResponse response, int status, String text) throws IOException {
        response.setStatus(status);
        write(response, "text/plain", text);
    }

    private static void write(HttpServletResponse response, String type, String body) throws IOException {
        response.setContentType(type + "; charset=UTF-8");
        response.getWriter().println(body);
    }
}
