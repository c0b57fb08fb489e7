package org.diameterjca.api.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Addresses, URIs and filter rules as text (RFC 6733 section 4.3.1, RFC 7155 section 4.1.1). */
class TextValuesTest {
    private static final Map<String, Function<String, ?>> PARSERS = Map.of(
            "address",
            Address::parse,
            "uri",
            DiameterUri::parse,
            "ip",
            IpFilterRule::parse,
            "qos",
            QosFilterRule::parse);

    /** The first URIs are the RFC's examples, and the addresses those of RFC 5952 section 4. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uri | aaa://host.example.com;transport=tcp | aaa://host.example.com:3868;transport=tcp
            uri | aaa://host.example.com:6666;transport=tcp |
            uri | aaa://host.example.com;protocol=diameter | aaa://host.example.com:3868;transport=tcp
            uri | aaa://host.example.com:1813;transport=udp;protocol=radius |
            uri | AAAS://Host;Transport=SCTP | aaas://host:5868;transport=sctp
            uri | aaa://[2001:DB8:0::1]:1;protocol=tacacs+ | aaa://[2001:db8::1]:1;transport=tcp;protocol=tacacs+
            address | 2001:0db8::0001 | 2001:db8::1
            address | 2001:db8:0:1:1:1:1:1 |
            address | 2001:0:0:1:0:0:0:1 | 2001:0:0:1::1
            address | 2001:db8:0:0:1:0:0:1 | 2001:db8::1:0:0:1
            address | :: |
            address | +15550100 |
            ip | permit in 6 from assigned to 192.0.2.0/24 80,443,1000-2000 setup |
            ip | DENY  out ip from ! assigned to 192.0.2.1/32 frag | deny out ip from !assigned to 192.0.2.1 frag
            ip | permit in 6 from 2001:db8::/32 to any ipoptions !rr,ts tcpoptions mss established tcpflags syn,!ack |
            ip | deny in 1 from any to any icmptypes echo request,3-5 | deny in 1 from any to any icmptypes 8,3-5
            qos | tag in 17 from assigned to any 5060 dscp ef | tag in 17 from assigned to any 5060 DSCP EF
            qos | meter out ip from any to assigned metering 64000 AF11 drop |
            """)
    void printsWhatItParsed(String kind, String text, @Nullable String printed) {
        Object value = PARSERS.get(kind).apply(text);
        assertThat(value)
                .hasToString(printed == null ? text : printed)
                .isEqualTo(PARSERS.get(kind).apply(value.toString()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            uri | http://host | is not a URI such as aaa://
            uri | aaa://host:65536 | not a valid port
            uri | aaa://host:0 | a port must be 1 to
            uri | aaa://ho st | not a valid host name
            uri | aaa://host;transport=quic | not a valid transport
            uri | aaa://host;transport=udp | UDP
            address | 1:2 | not an IP address
            address | 010.0.0.1 | not an IP address
            address | 1/0x01 | family 1
            ip | '' | ends before its action
            ip | allow in ip from any to any | not a valid action
            ip | deny up ip from any to any | not a valid direction
            ip | deny in 256 from any to any | not a valid IP protocol
            ip | deny in ip any to any | but found 'any'
            ip | deny in ip from 192.0.2.10/24 to any | bits set past the first 24
            ip | deny in 6 from any 9-1 to any | not a valid range
            ip | deny in 6 from any to any 80, | ends before its port
            ip | deny in 6 from any to any 80 frag | used with tcpflags or ports
            ip | deny in 6 from any to any setup setup | given twice
            ip | deny in 6 from any to any tcpflags ece | not a valid TCP flag
            qos | tag in ip from any to any | needs the DSCP
            qos | meter in ip from any to any DSCP EF | needs the metering
            qos | tag in ip from any to any DSCP 64 | not a DiffServ code point
            """)
    void saysWhatIsWrong(String kind, String text, String error) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PARSERS.get(kind).apply(text))
                .withMessageContaining(error);
    }

    @Test
    void aRuleHasItsParts() {
        IpFilterRule rule = IpFilterRule.parse("permit out 6 from !assigned 1-9 to 192.0.2.0/24 tcpflags syn,!ack");
        assertThat(rule.action()).isEqualTo(IpFilterRule.Action.PERMIT);
        assertThat(rule.flow())
                .isEqualTo(new Flow(
                        Flow.Direction.OUT,
                        OptionalInt.of(6),
                        new Flow.Endpoint(true, true, Optional.empty(), List.of(new Flow.Range(1, 9))),
                        new Flow.Endpoint(false, false, Optional.of(IpPrefix.parse("192.0.2.0/24")), List.of())));
        assertThat(rule.options()).isEqualTo(Map.of(IpFilterRule.Option.TCPFLAGS, List.of("syn", "!ack")));
    }
}
