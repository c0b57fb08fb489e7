package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;

/**
 * A Diameter NAS and two RADIUS ones, of which one echoes no Class, log users in and out of the sample's pool while
 * faults happen. A seed decides all. The NASes know who is really online, and so whether an address is held twice.
 */
final class LeaseScenario {
    static final String POOLS = "main=192.0.2.0/27 main=2001:db8::/59/64";
    private static final int USERS = 40;
    private static final int STEPS_BETWEEN_FAULTS = 25;
    private static final int STEPS_IN_A_FAULT = 4;

    enum Fault {
        REDEPLOYMENT,
        KILL,
        OUTAGE
    }

    private enum Nas {
        DIAMETER,
        RADIUS,
        RADIUS_WITHOUT_CLASS
    }

    /** The server under test. */
    interface Target {
        /** Empty if none came. */
        Optional<Answer> ask(Request request) throws Exception;

        RawRadius.Wire radius();

        /** Accounting has the next. */
        int radiusPort();

        void begin(Fault fault, Random random) throws Exception;

        /** Returns when the server serves again. */
        void end(Fault fault) throws Exception;

        long millis();

        /** Lets the time between two steps pass. */
        void step();

        /** The addresses and places that the table has as held. */
        List<String> leases() throws Exception;

        void await(Duration patience, Callable<Boolean> condition) throws Exception;
    }

    private record Online(Nas nas, int number, String user, List<String> addresses, long since, List<String> classes) {}

    private final Target target;
    private final Random random;
    private final Duration sessionTimeout;
    private final List<Online> online = new ArrayList<>();
    /** What each NAS still has to get acknowledged, in its order. */
    private final Map<Nas, Deque<Callable<Boolean>>> unsent = new EnumMap<>(Nas.class);
    /** The users of whom the server can't know that they are gone. */
    private final Set<String> silentUsers = new HashSet<>();

    private final Map<String, Integer> counts = new TreeMap<>();
    private long originStateId = 1;
    private int lastNumber;

    LeaseScenario(Target target, long seed, Duration sessionTimeout) {
        this.target = target;
        this.random = new Random(seed);
        this.sessionTimeout = sessionTimeout;
        Stream.of(Nas.values()).forEach(nas -> unsent.put(nas, new ArrayDeque<>()));
    }

    static String users(Duration sessionTimeout) {
        return "DEFAULT Cleartext-Password := \"wonderland\", Simultaneous-Use := 1, Pool-Name := \"main\"\n"
                + "\tSession-Timeout = " + sessionTimeout.toSeconds() + "\n";
    }

    static void createTable(DataSource database) throws IOException, SQLException {
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement()) {
            sql.execute(Files.readString(Folders.PROJECT.resolve(
                    "sample-ear/ejb/src/main/resources/org/diameterjca/sample/ejb/schema-2.sql")));
        }
    }

    /** Each fault happens once in each round. Returns how often what has happened. */
    Map<String, Integer> run(int rounds) throws Exception {
        for (int round = 0; round < rounds; round++) {
            List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
            Collections.shuffle(faults, random);
            for (Fault fault : faults) {
                steps(STEPS_BETWEEN_FAULTS);
                target.begin(fault, random);
                steps(STEPS_IN_A_FAULT);
                target.end(fault);
            }
            reboot(Nas.values()[random.nextInt(Nas.values().length)]);
        }
        steps(STEPS_BETWEEN_FAULTS);
        List.copyOf(online).forEach(this::logOut);
        target.await(
                Duration.ofMinutes(1), () -> flush(Nas.DIAMETER) & flush(Nas.RADIUS) & flush(Nas.RADIUS_WITHOUT_CLASS));
        target.await(
                Duration.ofMinutes(2),
                () -> target.leases().stream()
                        .filter(lease -> lease.startsWith("1 "))
                        .allMatch(place -> silentUsers.contains(place.substring(2))));
        target.await(sessionTimeout.plusMinutes(2), () -> target.leases().isEmpty());
        return counts;
    }

    private void steps(int count) throws Exception {
        for (int i = 0; i < count; i++) {
            online.removeIf(session -> target.millis() >= session.since() + sessionTimeout.toMillis());
            Nas nas = Nas.values()[random.nextInt(Nas.values().length)];
            int choice = random.nextInt(100);
            if (choice < 55 || online.isEmpty()) {
                if (flush(nas)) {
                    logIn(nas, "user" + random.nextInt(USERS));
                }
            } else if (choice < 90) {
                Online session = online.get(random.nextInt(online.size()));
                logOut(session);
                flush(session.nas());
            } else if (choice < 97) {
                silentUsers.add(online.remove(random.nextInt(online.size())).user());
                count("lost Stops");
            } else {
                reboot(nas);
            }
            target.step();
        }
    }

    private void count(String what) {
        counts.merge(what, 1, Integer::sum);
    }

    private boolean flush(Nas nas) throws Exception {
        Deque<Callable<Boolean>> queue = unsent.get(nas);
        while (!queue.isEmpty() && queue.element().call()) {
            queue.remove();
        }
        return queue.isEmpty();
    }

    private void logIn(Nas nas, String user) throws Exception {
        int number = ++lastNumber;
        long since = target.millis();
        List<String> reply = nas == Nas.DIAMETER
                ? diameterLogin(number, user)
                : radius().login(
                                target.radiusPort(),
                                attributes(
                                        nas,
                                        RawRadius.text(1, user),
                                        RawRadius.text(2, "wonderland"),
                                        "5=%08x".formatted(number)));
        if (reply.isEmpty()) {
            silentUsers.add(user);
            count("unanswered logins");
        } else if (reply.get(0).equals("code 2")) {
            List<String> addresses =
                    reply.stream().filter(each -> each.matches("(8|97)=.*")).toList();
            assertThat(addresses).hasSize(2);
            assertThat(online)
                    .as("those online when %s got %s", user, addresses)
                    .noneMatch(
                            other -> other.user().equals(user) || !Collections.disjoint(other.addresses(), addresses));
            online.add(new Online(
                    nas,
                    number,
                    user,
                    addresses,
                    since,
                    reply.stream()
                            .filter(each -> nas == Nas.RADIUS && each.startsWith("25="))
                            .toList()));
            count("logins");
        } else {
            count("refused logins");
        }
    }

    /** The answer, in the form of a RADIUS reply. */
    private List<String> diameterLogin(int number, String user) throws Exception {
        return target.ask(fromNas(TestNas.login(user).sessionId("s" + number).build()))
                .filter(answer -> answer.resultNumber() != 3004)
                .map(answer -> Stream.concat(
                                Stream.of(answer.isSuccess() ? "code 2" : "code 3"),
                                answer.avps().stream()
                                        .map(avp -> avp.code() + "="
                                                + HexFormat.of().formatHex(avp.data())))
                        .toList())
                .orElse(List.of());
    }

    private Request fromNas(Request request) {
        return request.withDefaults(List.of(
                Avps.ORIGIN_HOST.of("bng.example.net"),
                Avps.ORIGIN_REALM.of("example.net"),
                Avps.ORIGIN_STATE_ID.of(originStateId)));
    }

    private RawRadius radius() {
        return new RawRadius(random, target.radius());
    }

    private static List<String> attributes(Nas nas, String... more) {
        return Stream.concat(Stream.of(RawRadius.text(32, nas.name())), Stream.of(more))
                .toList();
    }

    private void logOut(Online session) {
        online.remove(session);
        long at = target.millis();
        unsent.get(session.nas()).add(() -> session.nas() == Nas.DIAMETER ? terminate(session) : stop(session, at));
    }

    private boolean terminate(Online session) throws Exception {
        int result = target.ask(fromNas(TestNas.logout("s" + session.number())))
                .map(Answer::resultNumber)
                .orElse(3004);
        count("STRs with " + result);
        return result != 3004;
    }

    private boolean stop(Online session, long loggedOut) throws Exception {
        List<String> record = new ArrayList<>(attributes(
                session.nas(),
                "40=00000002",
                RawRadius.text(1, session.user()),
                "5=%08x".formatted(session.number()),
                RawRadius.text(44, "" + session.number()),
                "46=%08x".formatted((loggedOut - session.since()) / 1000),
                "41=%08x".formatted((target.millis() - loggedOut) / 1000)));
        record.addAll(session.classes());
        return !radius().record(target.radiusPort() + 1, record).isEmpty();
    }

    private void reboot(Nas nas) {
        count("reboots");
        online.removeIf(session -> session.nas() == nas);
        unsent.get(nas).clear();
        int number = ++lastNumber;
        if (nas == Nas.DIAMETER) {
            originStateId++;
            unsent.get(nas)
                    .add(() -> target.ask(fromNas(TestNas.logout("none")))
                            .filter(answer -> answer.resultNumber() == 5002)
                            .isPresent());
        } else {
            unsent.get(nas)
                    .add(() -> !radius().record(
                                    target.radiusPort() + 1,
                                    attributes(nas, "40=00000007", RawRadius.text(44, "" + number)))
                            .isEmpty());
        }
    }
}
