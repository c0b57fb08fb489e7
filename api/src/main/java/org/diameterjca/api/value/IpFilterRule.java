package org.diameterjca.api.value;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A packet filter (RFC 6733 section 4.3.1), such as {@code permit in 6 from assigned to 192.0.2.0/24 80,443 setup}. */
public final class IpFilterRule {
    private static final Map<String, Integer> ICMP_TYPES = Map.ofEntries(
            Map.entry("echo reply", 0),
            Map.entry("destination unreachable", 3),
            Map.entry("source quench", 4),
            Map.entry("redirect", 5),
            Map.entry("echo request", 8),
            Map.entry("router advertisement", 9),
            Map.entry("router solicitation", 10),
            Map.entry("time-to-live exceeded", 11),
            Map.entry("ip header bad", 12),
            Map.entry("timestamp request", 13),
            Map.entry("timestamp reply", 14),
            Map.entry("information request", 15),
            Map.entry("information reply", 16),
            Map.entry("address mask request", 17),
            Map.entry("address mask reply", 18));

    /** What happens to a packet that matches. */
    public enum Action {
        /** It passes. */
        PERMIT,
        /** It is dropped. */
        DENY
    }

    /** A further condition on a packet. */
    public enum Option {
        /** It is a fragment, and not the first. */
        FRAG,
        /** Its IP header has the listed options. */
        IPOPTIONS,
        /** Its TCP header has the listed options. */
        TCPOPTIONS,
        /** It is TCP with RST or ACK set. */
        ESTABLISHED,
        /** It is TCP with SYN set and ACK clear. */
        SETUP,
        /** Its TCP header has the listed flags. */
        TCPFLAGS,
        /** It is ICMP of one of the listed types. */
        ICMPTYPES
    }

    private final Action action;
    private final Flow flow;
    private final Map<Option, List<String>> options = new EnumMap<>(Option.class);

    private IpFilterRule(RuleWords words) {
        action = Keywords.parse(Action.class, words.next("action"), "action");
        flow = Flow.read(words);
        while (words.hasNext()) {
            Option option = Keywords.parse(Option.class, words.next("option"), "option");
            if (options.put(option, arguments(option, words)) != null) {
                throw new IllegalArgumentException("the option " + Keywords.format(option) + " is given twice");
            }
        }
        if (options.containsKey(Option.FRAG) && (options.containsKey(Option.TCPFLAGS) || flow.hasPorts())) {
            throw new IllegalArgumentException("frag can't be used with tcpflags or ports");
        }
    }

    /** Parses a rule. Throws {@link IllegalArgumentException} with the first invalid word if the syntax is wrong. */
    public static IpFilterRule parse(String text) {
        return new IpFilterRule(new RuleWords(text));
    }

    private static List<String> arguments(Option option, RuleWords words) {
        return switch (option) {
            case FRAG, ESTABLISHED, SETUP -> List.of();
            case IPOPTIONS -> flags(words, "IP option", "ssrr", "lsrr", "rr", "ts");
            case TCPOPTIONS -> flags(words, "TCP option", "mss", "window", "sack", "ts", "cc");
            case TCPFLAGS -> flags(words, "TCP flag", "fin", "syn", "rst", "psh", "ack", "urg");
            case ICMPTYPES -> words.commaList(() -> icmpType(words));
        };
    }

    private static List<String> flags(RuleWords words, String what, String... allowed) {
        return words.commaList(() -> {
            String negation = words.skip("!") ? "!" : "";
            String flag = words.next(what);
            if (!List.of(allowed).contains(flag)) {
                throw new IllegalArgumentException(
                        "'" + flag + "' is not a valid " + what + "; use one of " + List.of(allowed));
            }
            return negation + flag;
        });
    }

    private static String icmpType(RuleWords words) {
        if (!words.nextIsNumber()) {
            for (Map.Entry<String, Integer> type : ICMP_TYPES.entrySet()) {
                if (words.skip(type.getKey().split(" ", -1))) {
                    return type.getValue().toString();
                }
            }
        }
        return Flow.Range.parse(words.next("ICMP type"), 255, "ICMP type").toString();
    }

    /** What happens to a packet that matches. */
    public Action action() {
        return action;
    }

    /** The direction, protocol, addresses and ports that match. */
    public Flow flow() {
        return flow;
    }

    /** Returns each option with its arguments, such as {@code [syn, !ack]}. ICMP types are numbers or ranges. */
    public Map<Option, List<String>> options() {
        return Collections.unmodifiableMap(options);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IpFilterRule that && toString().equals(that.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** The rule as it goes on the wire. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(" ").add(Keywords.format(action)).add(flow.toString());
        options.forEach((option, arguments) -> {
            text.add(Keywords.format(option));
            if (!arguments.isEmpty()) {
                text.add(String.join(",", arguments));
            }
        });
        return text.toString();
    }
}
