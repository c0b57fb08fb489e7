package org.diameterjca.api.value;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/**
 * The packets that a filter rule matches: the {@code dir proto from src to dst} part of the rule (RFC 6733 section
 * 4.3.1).
 *
 * @param protocol an IP protocol number, or empty for the keyword {@code ip}, which matches any protocol
 */
public record Flow(Direction direction, OptionalInt protocol, Endpoint source, Endpoint destination) {
    /** Which way the packets go. */
    public enum Direction {
        /** From the terminal. */
        IN,
        /** To the terminal. */
        OUT
    }

    /** An inclusive range of ports or ICMP types. */
    public record Range(int first, int last) {
        /** Throws an {@link IllegalArgumentException} unless the ends are in order, and from 0 to 65535. */
        public Range {
            if (first < 0 || first > last || last > 0xffff) {
                throw new IllegalArgumentException(first + "-" + last + " is not a valid range");
            }
        }

        static Range parse(String word, int max, String what) {
            int dash = word.indexOf('-');
            return new Range((int) Decimal.parse(dash < 0 ? word : word.substring(0, dash), max, what), (int)
                    Decimal.parse(word.substring(dash + 1), max, what));
        }

        @Override
        public String toString() {
            return first == last ? Integer.toString(first) : first + "-" + last;
        }
    }

    /**
     * The source or destination of a flow. If it has neither {@code assigned} nor a {@code network}, it is {@code any}.
     *
     * @param inverted whether it matches all other addresses instead; the ports are not inverted
     * @param assigned whether it matches the addresses that are assigned to the terminal
     * @param ports the port ranges, or an empty list for all ports
     */
    public record Endpoint(boolean inverted, boolean assigned, Optional<IpPrefix> network, List<Range> ports) {
        /** Throws an {@link IllegalArgumentException} if it is both assigned and a network. */
        public Endpoint {
            if (assigned && network.isPresent()) {
                throw new IllegalArgumentException("an endpoint is either assigned or a network");
            }
            ports = List.copyOf(ports);
        }

        static Endpoint read(RuleWords words) {
            boolean inverted = words.skip("!");
            String address = words.next("address");
            boolean assigned = address.equals("assigned");
            Optional<IpPrefix> network =
                    assigned || address.equals("any") ? Optional.empty() : Optional.of(IpPrefix.parse(address));
            List<Range> ports = words.nextIsNumber()
                    ? words.commaList(() -> Range.parse(words.next("port"), 0xffff, "port"))
                    : List.of();
            return new Endpoint(inverted, assigned, network, ports);
        }

        @Override
        public String toString() {
            String address = network.map(Endpoint::shortForm).orElse(assigned ? "assigned" : "any");
            String portList = ports.stream().map(Range::toString).collect(Collectors.joining(","));
            return (inverted ? "!" : "") + address + (ports.isEmpty() ? "" : " " + portList);
        }

        private static String shortForm(IpPrefix network) {
            byte[] octets = network.address().getAddress();
            return network.length() == octets.length * 8 ? IpText.format(octets) : network.toString();
        }
    }

    /** Throws an {@link IllegalArgumentException} unless the protocol is from 0 to 255. */
    public Flow {
        if (protocol.orElse(0) < 0 || protocol.orElse(0) > 255) {
            throw new IllegalArgumentException("an IP protocol number must be 0 to 255, not " + protocol.orElse(0));
        }
    }

    static Flow read(RuleWords words) {
        Direction direction = Keywords.parse(Direction.class, words.next("direction"), "direction");
        OptionalInt protocol = words.skip("ip")
                ? OptionalInt.empty()
                : OptionalInt.of((int) Decimal.parse(words.next("protocol"), 255, "IP protocol number"));
        words.expect("from");
        Endpoint source = Endpoint.read(words);
        words.expect("to");
        return new Flow(direction, protocol, source, Endpoint.read(words));
    }

    boolean hasPorts() {
        return !source.ports().isEmpty() || !destination.ports().isEmpty();
    }

    @Override
    public String toString() {
        String number = protocol.isPresent() ? Integer.toString(protocol.getAsInt()) : "ip";
        return Keywords.format(direction) + " " + number + " from " + source + " to " + destination;
    }
}
