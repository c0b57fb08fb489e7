package org.diameterjca.sample.users;

import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.Address;

/** The check items that compare with the request. An unsupported one throws {@link IllegalArgumentException}. */
final class Checks {
    private static final Pattern POSIX_CLASS = Pattern.compile("\\[:([a-z]+):]");

    /** The gateway's name for the sender of a RADIUS packet: its address, then the client's name. */
    private static final Pattern SENDER =
            Pattern.compile("([0-9]+(?:-[0-9]+){3}|\\p{XDigit}{32})\\.([^.]+)\\.radius\\..*");

    private Checks() {}

    /** As in FreeRADIUS, any copy of an attribute can satisfy a check, and an absent one satisfies only {@code !*}. */
    static Predicate<Profile> of(Item item, Dictionary dictionary) {
        return switch (item.name().toLowerCase(Locale.ROOT)) {
            case "client-ip-address", "packet-src-ip-address" ->
                of(item, AttributeName.of("NAS-IP-Address", dictionary), Checks::senderAddress, dictionary);
            case "packet-src-ipv6-address" ->
                of(item, AttributeName.of("NAS-IPv6-Address", dictionary), Checks::senderAddress, dictionary);
            case "client-shortname" ->
                of(item, AttributeName.of("NAS-Identifier", dictionary), Checks::clientName, dictionary);
            case "prefix" -> holds(item, profile -> profile.userName.startsWith(item.value()));
            case "suffix" -> holds(item, profile -> profile.userName.endsWith(item.value()));
            case "group", "group-name" -> {
                Set<String> members = SystemGroups.membersOf(item.value());
                yield holds(item, profile -> members.contains(profile.userName));
            }
            case "expiration" -> {
                Instant end = Controls.dateOf(item);
                yield holds(item, profile -> !profile.now.isAfter(end));
            }
            default -> {
                AttributeName name = AttributeName.of(item.name(), dictionary);
                yield of(item, name, RequestValues.of(name), dictionary);
            }
        };
    }

    private static Predicate<Profile> holds(Item item, Predicate<Profile> condition) {
        if (item.kind() != Item.Kind.LITERAL || !List.of("==", "=", "!=").contains(item.operator())) {
            throw new IllegalArgumentException("it takes == or !=, and a plain value");
        }
        return item.operator().equals("!=") ? condition.negate() : condition;
    }

    private static Predicate<Profile> of(
            Item item, AttributeName name, Function<Request, List<byte[]>> values, Dictionary dictionary) {
        String operator = item.operator();
        if (operator.endsWith("*")) {
            boolean absent = operator.equals("!*");
            return profile -> values.apply(profile.request).isEmpty() == absent;
        }
        if (operator.endsWith("~")) {
            Function<Profile, Pattern> pattern = valueOf(item, dictionary, Pattern::quote, Checks::compile);
            boolean wanted = operator.equals("=~");
            return profile -> values.apply(profile.request).stream()
                    .anyMatch(value -> profile.find(pattern.apply(profile), name.format(value)) == wanted);
        }
        BiPredicate<byte[], byte[]> test = comparison(operator, name);
        Function<Profile, byte[]> expected = valueOf(item, dictionary, text -> text, name::parse);
        return profile ->
                values.apply(profile.request).stream().anyMatch(value -> test.test(value, expected.apply(profile)));
    }

    /** A plain value is parsed once, when the file is read. */
    static <T> Function<Profile, T> valueOf(
            Item item, Dictionary dictionary, UnaryOperator<String> quoting, Function<String, T> parser) {
        if (item.kind() == Item.Kind.TEMPLATE) {
            return Expansion.of(item, dictionary, quoting).andThen(parser);
        }
        return new Constant<>(parser.apply(item.value()));
    }

    /** A value that is the same for every login. */
    record Constant<T>(T value) implements Function<Profile, T> {
        @Override
        public T apply(Profile profile) {
            return value;
        }
    }

    private static BiPredicate<byte[], byte[]> comparison(String operator, AttributeName name) {
        return switch (operator) {
            case "==", "=" -> MessageDigest::isEqual;
            case "!=" -> (value, expected) -> !MessageDigest.isEqual(value, expected);
            case "<" -> (value, expected) -> name.compare(value, expected) < 0;
            case "<=" -> (value, expected) -> name.compare(value, expected) <= 0;
            case ">" -> (value, expected) -> name.compare(value, expected) > 0;
            case ">=" -> (value, expected) -> name.compare(value, expected) >= 0;
            default -> throw new IllegalArgumentException("that operator compares nothing; use ==");
        };
    }

    /** Java would take POSIX's {@code [:digit:]} for a set of six characters. */
    private static Pattern compile(String expression) {
        String java = POSIX_CLASS.matcher(expression).replaceAll(found -> {
            String name = found.group(1);
            return "\\\\p{"
                    + (name.equals("xdigit") ? "XDigit" : Character.toUpperCase(name.charAt(0)) + name.substring(1))
                    + "}";
        });
        try {
            return Pattern.compile(java);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("the regular expression is wrong: " + e.getDescription());
        }
    }

    private static List<byte[]> senderAddress(Request request) {
        return sender(request)
                .map(sender -> sender.group(1))
                .map(label -> label.contains("-")
                        ? Address.parse(label.replace('-', '.')).octets()
                        : HexFormat.of().parseHex(label))
                .stream()
                .toList();
    }

    private static List<byte[]> clientName(Request request) {
        return sender(request).map(sender -> RadiusText.octets(sender.group(2))).stream()
                .toList();
    }

    /** The gateway records the NAS and then its RADIUS proxy, so the last such name is the sender's. */
    private static Optional<Matcher> sender(Request request) {
        return request.getAll(Avps.ROUTE_RECORD).stream()
                .map(SENDER::matcher)
                .filter(Matcher::matches)
                .reduce((earlier, later) -> later);
    }
}
