package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diameterjca.api.radius.RadiusAttribute;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.radius.RadiusType;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gateway with the sample's logic replies as FreeRADIUS does, to the same packets and with the same files. */
@Tag("slow")
class DifferentialIT {
    private static final Path DICTIONARIES = Path.of("/usr/share/freeradius");

    /** User-Name, State and Message-Authenticator are each server's own choice, and the gateway adds a Class. */
    private static final Pattern IGNORED = Pattern.compile("(1|24|80)=.*|" + RawRadius.text(25, "Diameter/") + ".*");

    /**
     * RFC 2548 section 3 forbids these Microsoft attributes in an Access-Accept, so the gateway leaves them out. The
     * others share their numbers with old vendors' attributes, which FreeRADIUS confuses them with.
     */
    private static final Pattern NOT_COMPARED =
            Pattern.compile("MS-(CHAP-(Error|.*Enc-PW|Challenge)|RAS-(Vendor|Version)|.*ARAP.*|Acct-.*)"
                    + "|Multi-Link-Flag|IPv6-6rd-.*");

    /** Both servers, on one users file. */
    private static final class Pair implements AutoCloseable {
        final FreeRadius reference;
        final int port = FreePorts.udpPair();
        final Launched ours;
        final List<String> differences = new ArrayList<>();
        int accepted;

        Pair(String users) throws IOException {
            reference = new FreeRadius(users);
            Path folder = Folders.create("differential");
            String config = """
                dictionaries = %s
                radiusListen = auth://127.0.0.1:%d
                radiusClient.test.address = 127.0.0.1
                radiusClient.test.secret = %s
                """.formatted(DICTIONARIES, port, FreeRadius.SECRET);
            // The cases have thousands of wrong passwords, each of which would wait a second.
            ours = Launched.cliWith(
                    "sample.limitGuesses=false",
                    "serve",
                    "--port",
                    FreePorts.next(),
                    "--users",
                    Files.writeString(folder.resolve("users"), users),
                    "--config",
                    Files.writeString(folder.resolve("node.properties"), config));
            ours.awaitReady();
        }

        /** {@code salted} tells which of a reply's attributes end in a salted value. */
        void compare(RawRadius client, List<String> login, Predicate<String> salted) throws Exception {
            List<String> theirs = comparable(client.login(reference.port, login), client, salted);
            List<String> own = comparable(client.login(port, login), client, salted);
            accepted += theirs.contains("code 2") ? 1 : 0;
            if (!own.equals(theirs)) {
                String user = new String(HexFormat.of().parseHex(login.get(0).substring(2)), UTF_8);
                differences.add(user + " " + login + ": FreeRADIUS " + theirs + ", ours " + own + "\n");
            }
        }

        @Override
        public void close() {
            ours.close();
            reference.close();
        }
    }

    /** Only attributes of one type have an order (RFC 2865 section 3). A reject counts by its code alone. */
    private static List<String> comparable(List<String> reply, RawRadius client, Predicate<String> salted) {
        return reply.stream()
                .limit(reply.contains("code 2") ? Long.MAX_VALUE : 1)
                .filter(IGNORED.asMatchPredicate().negate())
                .map(attribute -> salted.test(attribute) ? client.withoutSalt(attribute) : attribute)
                // A prefix may be padded with zeros (RFC 3162 section 2.3).
                .map(attribute -> attribute.startsWith("97=") ? attribute.replaceFirst("(00)+$", "") : attribute)
                // Each tag is a tunnel of its own, so the order between tags means nothing.
                .sorted(Comparator.comparing(attribute -> attribute.matches("(6[4-9]|8[1-3])=.*")
                        ? attribute
                        : attribute.split("=", -1)[0]))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void generatedFilesAndOddPackets(int seed) throws Exception {
        Random random = new Random(Integer.getInteger("seed", 0) + seed);
        UsersGenerator generator = new UsersGenerator(random);
        try (Pair servers = new Pair(generator.file())) {
            for (int i = 0; i < 1500; i++) {
                servers.compare(new RawRadius(random), generator.login(), attribute -> attribute.startsWith("69="));
            }
            assertThat(servers.ours.output()).doesNotContain("is not supported");
            assertThat(servers.differences.stream().limit(6))
                    .as("of %d", servers.differences.size())
                    .isEmpty();
            assertThat(servers.accepted).isBetween(200, 1300);
        }
    }

    /** The file's examples name hosts that don't exist, for which FreeRADIUS would refuse it. */
    @Test
    void theStockFileWithItsExamples() throws Exception {
        Path stock = Path.of("/etc/freeradius/3.0/mods-config/files/authorize");
        Prerequisites.require(Files.isReadable(stock), "needs to read " + stock + ", as root or in the group freerad");
        String users = Files.readString(stock)
                .replaceAll("(?m)^#(?=\\t+[\\w-]+ :?= |[\\w\"][^\\t\\n]*\\t.*=|DEFAULT$)", "")
                .replaceAll("(?<=Login-IP-Host = )[a-z][\\w.]*", "192.0.2.23");
        Random random = new Random(1);
        try (Pair servers = new Pair(users)) {
            for (String login : List.of(
                    "steve:testing",
                    "bob:hello",
                    "John Doe:hello",
                    "Deg:ge55ged",
                    "dialbk:callme",
                    "lameuser:x",
                    "swilson:x",
                    "bob:wrong",
                    "nobody:x")) {
                for (List<String> more : List.of(List.<String>of(), List.of("6=00000002", "7=00000001"))) {
                    List<String> attributes = new ArrayList<>(List.of(
                            RawRadius.text(1, login.split(":", -1)[0]), RawRadius.text(2, login.split(":", -1)[1])));
                    attributes.addAll(more);
                    servers.compare(new RawRadius(random), attributes, attribute -> false);
                }
            }
            assertThat(servers.ours.output()).doesNotContain("is not supported");
            assertThat(servers.differences).isEmpty();
            assertThat(servers.accepted).isEqualTo(10);
        }
    }

    /** Each is the reply item of a user of its name. Those of the RFCs below 101 have rules of their own. */
    @Test
    void everyAttributeOfDebiansDictionaries() throws Exception {
        Prerequisites.requirePackage(Files.isDirectory(DICTIONARIES), "freeradius");
        List<RadiusAttribute> attributes = attributesWithValues();
        String users = attributes.stream()
                .map(each -> "%1$s Auth-Type := Accept\n\t%1$s%2$s = \"%3$s\"\n"
                        .formatted(each.name(), each.hasTag() ? ":3" : "", sampleOf(each.type())))
                .collect(Collectors.joining());
        Random random = new Random(1);
        try (Pair servers = new Pair(users)) {
            for (RadiusAttribute each : attributes) {
                servers.compare(
                        new RawRadius(random),
                        List.of(RawRadius.text(1, each.name()), RawRadius.text(2, "x")),
                        attribute -> attribute.contains("=")
                                && each.encryption() == RadiusAttribute.Encryption.TUNNEL_PASSWORD);
            }
            assertThat(servers.differences.stream().limit(40))
                    .as("of %d", servers.differences.size())
                    .isEmpty();
            assertThat(servers.accepted).isEqualTo(attributes.size()).isGreaterThan(6000);
        }
    }

    private static List<RadiusAttribute> attributesWithValues() throws IOException {
        RadiusDictionary dictionary = RadiusDictionary.standard().withFile(DICTIONARIES);
        // A container has no value of its own, and a sample wouldn't fit octets of a fixed length.
        Pattern line = Pattern.compile("(?m)^ATTRIBUTE\\s+(\\S+)\\s+\\S+\\s+(?!tlv|evs|vsa|\\S*extended|octets\\[)\\w");
        List<RadiusAttribute> attributes = new ArrayList<>();
        for (String include : Files.readAllLines(DICTIONARIES.resolve("dictionary"), ISO_8859_1)) {
            if (include.startsWith("$INCLUDE")) {
                line.matcher(Files.readString(DICTIONARIES.resolve(include.split("\\s+", -1)[1]), ISO_8859_1))
                        .results()
                        .map(found -> dictionary.attribute(found.group(1)).orElseThrow())
                        .filter(each -> !each.isInternal() && (each.vendorId() != 0 || each.code() > 100))
                        .filter(each -> !NOT_COMPARED.matcher(each.name()).matches())
                        .forEach(attributes::add);
            }
        }
        return attributes;
    }

    private static String sampleOf(RadiusType type) {
        return switch (type) {
            case TEXT -> "text";
            case OCTETS -> "0x6162";
            case BYTE, SHORT, INTEGER, INTEGER64 -> "7";
            case SIGNED -> "-7";
            case TIME -> "Feb 3 2030 04:05:06";
            case IPV4ADDR, COMBO_IP -> "192.0.2.1";
            case IPV6ADDR -> "2001:db8::1";
            case IPV4PREFIX -> "192.0.2.0/24";
            case IPV6PREFIX -> "2001:db8::1/128";
            case IFID -> "0:a:0:1";
            case ETHER -> "02:00:00:00:00:0a";
            case ASCEND_FILTER -> "ip out drop srcip 192.0.2.0/24 udp srcport > 9";
        };
    }
}
