package org.diameterjca.api.value;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A rule that marks or meters packets (RFC 7155 sections 4.1.1 and 4.4.9), such as {@code tag in 17 from assigned to
 * any 5060 DSCP EF}.
 *
 * @param dscp the name or number of a DiffServ code point, which the action {@code tag} requires
 * @param metering the rate and code points, which the action {@code meter} requires
 */
public record QosFilterRule(Action action, Flow flow, Optional<String> dscp, Optional<Metering> metering) {
    private static final Pattern CODE_POINT =
            Pattern.compile("AF[1-4][1-3]|CS[0-7]|EF|BE|DF|[1-5]?[0-9]|6[0-3]|[01]{6}");

    /** What happens to a packet that matches. */
    public enum Action {
        /** It is marked with a code point. */
        TAG,
        /** It is marked or dropped by the flow's rate. */
        METER
    }

    /** The code points for traffic under and over a rate; {@code colorOver} may also be {@code drop}. */
    public record Metering(long bitsPerSecond, String colorUnder, String colorOver) {
        /** Throws an {@link IllegalArgumentException} for a negative rate or an unknown code point. */
        public Metering {
            if (bitsPerSecond < 0) {
                throw new IllegalArgumentException("a rate can't be negative");
            }
            colorUnder = codePoint(colorUnder);
            colorOver = colorOver.equalsIgnoreCase("drop") ? "drop" : codePoint(colorOver);
        }

        @Override
        public String toString() {
            return "metering " + bitsPerSecond + " " + colorUnder + " " + colorOver;
        }
    }

    /** Throws an {@link IllegalArgumentException} if the action lacks its option, or a code point is unknown. */
    public QosFilterRule {
        dscp = dscp.map(QosFilterRule::codePoint);
        if (action == Action.TAG && dscp.isEmpty()) {
            throw new IllegalArgumentException("a tag rule needs the DSCP option");
        }
        if (action == Action.METER && metering.isEmpty()) {
            throw new IllegalArgumentException("a meter rule needs the metering option");
        }
    }

    /** Parses a rule. Throws {@link IllegalArgumentException} with the first invalid word if the syntax is wrong. */
    public static QosFilterRule parse(String text) {
        RuleWords words = new RuleWords(text);
        Action action = Keywords.parse(Action.class, words.next("action"), "action");
        Flow flow = Flow.read(words);
        Optional<String> dscp = Optional.empty();
        Optional<Metering> metering = Optional.empty();
        while (words.hasNext()) {
            String option = words.next("option");
            if (option.equals("dscp") && dscp.isEmpty()) {
                dscp = Optional.of(words.next("code point"));
            } else if (option.equals("metering") && metering.isEmpty()) {
                long rate = Decimal.parse(words.next("rate"), Long.MAX_VALUE, "rate");
                metering = Optional.of(new Metering(rate, words.next("color_under"), words.next("color_over")));
            } else {
                throw new IllegalArgumentException("'" + option + "' is not a valid option, or is given twice");
            }
        }
        return new QosFilterRule(action, flow, dscp, metering);
    }

    private static String codePoint(String word) {
        String name = word.toUpperCase(Locale.ROOT);
        if (!CODE_POINT.matcher(name).matches()) {
            throw new IllegalArgumentException("'" + word + "' is not a DiffServ code point, such as AF13, EF or 46");
        }
        return name;
    }

    /** The rule as it goes on the wire. */
    @Override
    public String toString() {
        return Keywords.format(action) + " " + flow
                + dscp.map(color -> " DSCP " + color).orElse("")
                + metering.map(meter -> " " + meter).orElse("");
    }
}
