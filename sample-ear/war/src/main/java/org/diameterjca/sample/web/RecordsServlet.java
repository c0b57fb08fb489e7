package org.diameterjca.sample.web;

import jakarta.ejb.EJB;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.sql.SQLException;
import org.diameterjca.sample.ejb.Database;
import org.diameterjca.sample.ejb.Page;
import org.diameterjca.sample.ejb.Period;
import org.diameterjca.sample.ejb.RecordCursor;
import org.diameterjca.sample.ejb.RecordQueries;
import org.diameterjca.sample.ejb.Records;
import org.diameterjca.sample.ejb.UsageQueries;
import org.jspecify.annotations.Nullable;

/** The operator's routes for accounting records, and for the usage that they add up to. */
@WebServlet({"/records", "/usage", "/totals"})
public class RecordsServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final int PAGE_SIZE = 100;

    @EJB
    private transient Database database;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        new Exchange(request, response)
                .serve(
                        "GET",
                        switch (request.getServletPath()) {
                            case "/records" -> this::showRecords;
                            case "/usage" -> this::showUsage;
                            default -> this::showTotals;
                        });
    }

    private void showRecords(Exchange exchange) throws IOException, RouteException {
        String session = exchange.optional("session").orElse(null);
        String user = exchange.optional("user").orElse(null);
        boolean lastFirst = exchange.optional("order").orElse("").equals("newest");
        Period period = exchange.period();
        RecordCursor after = cursorOf(exchange);
        int limit = exchange.limit(session != null ? Exchange.MAX_PAGE_SIZE : PAGE_SIZE);
        Page<Records.Stored> page = query(connection -> session != null
                ? new RecordQueries(connection).ofSession(session, lastFirst, after, limit)
                : new RecordQueries(connection).newest(user, period, after, limit));
        exchange.reply(page, JsonViews::of, JsonViews.RECORD_COLUMNS);
    }

    private void showUsage(Exchange exchange) throws IOException, RouteException {
        String user = exchange.required("user");
        Period period = exchange.period();
        RecordCursor after = cursorOf(exchange);
        int limit = exchange.limit(PAGE_SIZE);
        Page<UsageQueries.Usage> page =
                query(connection -> new UsageQueries(connection).sessions(user, period, after, limit));
        exchange.reply(page, usage -> JsonViews.of(user, usage), JsonViews.USAGE_COLUMNS);
    }

    private void showTotals(Exchange exchange) throws IOException, RouteException {
        String user = exchange.required("user");
        Period period = exchange.period();
        UsageQueries.Totals totals = query(connection -> new UsageQueries(connection).totals(user, period));
        exchange.reply(JsonViews.of(totals));
    }

    private static @Nullable RecordCursor cursorOf(Exchange exchange) throws RouteException {
        String text = exchange.optional("after").orElse("");
        return text.isEmpty() ? null : RecordCursor.parse(text).orElseThrow(Exchange::badCursor);
    }

    private <T> T query(Database.Work<T> work) throws RouteException {
        try {
            return database.use(work);
        } catch (SQLException e) {
            database.report("The records can't be read", e);
            throw Exchange.unavailable("The database is not available");
        }
    }
}
