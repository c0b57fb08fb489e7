package org.diameterjca.sample.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.diameterjca.sample.ejb.Page;
import org.diameterjca.sample.ejb.Period;

/** One request to an operator's route: its parameters, and the forms that its reply can take. */
record Exchange(HttpServletRequest request, HttpServletResponse response) {
    static final int MAX_PAGE_SIZE = 1000;

    /** What is done with an exchange. */
    interface Route {
        void serve(Exchange exchange) throws IOException, RouteException;
    }

    /** Runs the route if the request has its method. */
    void serve(String method, Route route) throws IOException {
        try {
            if (!method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
                throw new RouteException(HttpServletResponse.SC_METHOD_NOT_ALLOWED, "Use " + method);
            }
            if (method.equals("POST") && request.getHeader("X-Requested-By") == null) {
                // Another site's page can make a browser post a form with its login, but not with this header.
                throw new RouteException(HttpServletResponse.SC_FORBIDDEN, "The header X-Requested-By is required");
            }
            route.serve(this);
        } catch (RouteException e) {
            reply(e.status, String.valueOf(e.getMessage()));
        }
    }

    static RouteException badRequest(String text) {
        return new RouteException(HttpServletResponse.SC_BAD_REQUEST, text);
    }

    static RouteException badCursor() {
        return badRequest("after is not from a Link header of this route");
    }

    static RouteException unavailable(String text) {
        return new RouteException(HttpServletResponse.SC_SERVICE_UNAVAILABLE, text);
    }

    Optional<String> optional(String name) {
        return Optional.ofNullable(request.getParameter(name));
    }

    String required(String name) throws RouteException {
        return optional(name).orElseThrow(() -> badRequest(name + " is required"));
    }

    int limit(int usual) throws RouteException {
        String text = optional("limit").orElse(Integer.toString(usual));
        if (!text.matches("[1-9][0-9]{0,3}") || Integer.parseInt(text) > MAX_PAGE_SIZE) {
            throw badRequest("limit is a number from 1 to " + MAX_PAGE_SIZE);
        }
        return Integer.parseInt(text);
    }

    Period period() throws RouteException {
        return new Period(time("from", Period.ALWAYS.from()), time("to", Period.ALWAYS.to()));
    }

    private Instant time(String name, Instant usual) throws RouteException {
        RouteException wrong = badRequest(name + " is a time like 2030-01-31T00:00:00Z");
        try {
            String text = optional(name).orElse(usual.toString());
            if (text.matches("[1-9][0-9]{3}-.*")) {
                return Instant.parse(text);
            }
        } catch (DateTimeParseException e) {
            wrong.initCause(e);
        }
        throw wrong;
    }

    /** As a JSON array, or with {@code format=csv} as those columns. A Link header names the next page (RFC 8288). */
    <T> void reply(Page<T> page, Function<T, JsonObject> view, List<String> columns) throws IOException {
        page.next().ifPresent(cursor -> response.setHeader("Link", "<" + withCursor(cursor) + ">; rel=\"next\""));
        List<JsonObject> items = page.items().stream().map(view).toList();
        if (optional("format").orElse("").equals("csv")) {
            write("text/csv", Csv.of(columns, items));
        } else {
            reply(Json.createArrayBuilder(items).build());
        }
    }

    private String withCursor(String cursor) {
        Map<String, String> query = new LinkedHashMap<>();
        request.getParameterMap().forEach((name, values) -> query.put(name, values[0]));
        query.put("after", cursor);
        return request.getServletPath().substring(1) + "?"
                + query.entrySet().stream()
                        .map(pair -> URLEncoder.encode(pair.getKey(), UTF_8) + "="
                                + URLEncoder.encode(pair.getValue(), UTF_8))
                        .collect(Collectors.joining("&"));
    }

    void reply(JsonValue json) throws IOException {
        write("application/json", json + "\n");
    }

    void reply(int status, String text) throws IOException {
        response.setStatus(status);
        write("text/plain", text + "\n");
    }

    private void write(String type, String body) throws IOException {
        response.setContentType(type + "; charset=UTF-8");
        response.getWriter().print(body);
    }
}
