package org.diameterjca.sample.web;

import jakarta.ejb.EJB;
import jakarta.json.Json;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.status.Refusal;
import org.diameterjca.sample.ejb.Page;
import org.diameterjca.sample.ejb.Policy;
import org.diameterjca.sample.ejb.SessionDesk;
import org.diameterjca.sample.users.LoginHistory.Login;

/** The route /logins: the sample's own logins, together with the attempts that the adapter has turned away. */
@WebServlet("/logins")
public class LoginsServlet extends HttpServlet {
    private static final long serialVersionUID = 1;
    private static final int PAGE_SIZE = 100;
    private static final JsonBuilderFactory JSON = Json.createBuilderFactory(Map.of());
    private static final List<String> COLUMNS = List.of("time", "user", "host", "method", "result", "reason");
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}");

    /** The time of a page's last login, and how many of that millisecond have been given. */
    private static final Pattern CURSOR = Pattern.compile("([0-9]{1,18})_([0-9]{1,9})");

    @EJB
    private transient SessionDesk desk;

    @EJB
    private transient Policy policy;

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        new Exchange(request, response).serve("GET", this::show);
    }

    private void show(Exchange exchange) throws IOException, RouteException {
        Matcher cursor = CURSOR.matcher(exchange.optional("after").orElse("9".repeat(18) + "_0"));
        if (!cursor.matches()) {
            throw Exchange.badCursor();
        }
        long time = Long.parseLong(cursor.group(1));
        int given = Integer.parseInt(cursor.group(2));
        int limit = exchange.limit(PAGE_SIZE);
        List<Login> found = all().filter(login -> login.time() <= time)
                .filter(filterOf(exchange))
                .limit(given + limit + 1L)
                .toList();
        long skipped = found.stream()
                .limit(given)
                .filter(login -> login.time() == time)
                .count();
        List<Login> page = found.stream().skip(skipped).limit(limit).toList();
        Optional<String> next = Optional.empty();
        if (found.size() > skipped + limit) {
            long last = page.get(limit - 1).time();
            next = Optional.of(last + "_"
                    + found.stream()
                            .limit(skipped + limit)
                            .filter(login -> login.time() == last)
                            .count());
        }
        exchange.reply(new Page<>(page, next), LoginsServlet::jsonOf, COLUMNS);
    }

    private Stream<Login> all() {
        Stream<Login> turnedAway =
                desk.status().stream().flatMap(node -> node.refusals().stream()).map(LoginsServlet::loginOf);
        return Stream.concat(policy.history().newestFirst().stream(), turnedAway)
                .sorted(Comparator.comparingLong(Login::time).reversed());
    }

    private static Login loginOf(Refusal refusal) {
        return new Login(
                refusal.time().toEpochMilli(),
                "",
                refusal.host(),
                refusal.method(),
                refusal.result(),
                refusal.reason() + (refusal.count() > 1 ? " (" + refusal.count() + " attempts)" : ""));
    }

    private static Predicate<Login> filterOf(Exchange exchange) {
        String user = exchange.optional("user").orElse(null);
        boolean onlyRefused = Boolean.parseBoolean(exchange.optional("refused").orElse(""));
        String text = fold(exchange.optional("search").orElse("").strip());
        return login -> (user == null || user.equals(login.user()))
                && !(onlyRefused && login.reason().isEmpty())
                && (text.isEmpty()
                        || Stream.of(login.user(), login.host(), login.method(), login.reason())
                                .anyMatch(field -> fold(field).contains(text)));
    }

    /** Without accents and letter case, as the adapter searches its sessions. */
    private static String fold(String text) {
        return ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                .replaceAll("")
                .toUpperCase(Locale.ROOT);
    }

    private static JsonObject jsonOf(Login login) {
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("time", Instant.ofEpochMilli(login.time()).toString())
                .add("user", login.user())
                .add("host", login.host())
                .add("method", login.method().replace('_', '-'))
                .add("result", login.result());
        return (login.reason().isEmpty() ? json : json.add("reason", login.reason())).build();
    }
}
