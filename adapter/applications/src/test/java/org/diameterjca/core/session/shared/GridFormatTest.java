package org.diameterjca.core.session.shared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd.Cause;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.cluster.ValueFormat;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.session.store.Supervision;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a cluster has stored must open in every later release. Never change format-1.txt: add a file. */
class GridFormatTest {
    private static final long START = SessionLayerFixture.START.toEpochMilli();

    private final Simulation simulation = new Simulation();
    private final Map<String, String> entries = new HashMap<>();

    @BeforeEach
    void load() throws IOException {
        try (InputStream file = getClass().getResourceAsStream("format-1.txt")) {
            new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(" = ", 2))
                    .forEach(pair -> entries.put(pair[0], pair[1]));
        }
    }

    private StoredSession stored(String id) {
        return SessionEntry.parse(id, entries.get(SessionEntry.keyOf(id))).session();
    }

    @Test
    void everyFieldOfFormat1IsRead() {
        assertThat(stored("a.example;1;2"))
                .isEqualTo(new StoredSession(
                        "a.example;1;2",
                        5,
                        new ClientIncarnation("a.example", "example", 5),
                        "Zoë 100%",
                        START,
                        Phase.OPEN,
                        new Expiry(START + 60_000, Cause.AUTHORIZATION_EXPIRED),
                        START + 60_000,
                        new Challenge("00ff", "zoe", 2, START + 30_000),
                        null,
                        Map.of("plan", "gold\n\ud83d\ude00", "empty", "")));
    }

    @Test
    void aMemberCarriesOnFromAGridInFormat1() throws IOException {
        SimulatedMember member = new SimulatedMember(simulation, entries, 1, Duration.ZERO, "");
        assertThat(member.server.size()).isEqualTo(2);
        assertThat(member.server.ofUser("Zoë 100%")).map(Session::id).containsExactly("a.example;1;2");
        member.connect(6);
        assertThat(member.resultOf(SimulatedMember.str("none").plus(Avps.DESTINATION_HOST.of("gone.example"))))
                .isEqualTo(5002);
        simulation.loop().advance(Duration.ofSeconds(100));
        assertThat(member.ends)
                .map(end -> end.session().id() + " " + end.cause() + " "
                        + end.terminationCause().map(TerminationCause::code).orElse(0) + " " + end.mayBeRepeat())
                .containsExactly(
                        "a.example;1;2 CLIENT_RESTARTED 0 false",
                        "b.example;3 TERMINATED 4 true",
                        "b.example;4 SESSION_TIMEOUT 0 false");
        simulation.loop().advance(Duration.ofSeconds(1000));
        assertThat(entries.keySet()).allMatch(key -> key.matches("members|hosts|listeners|(state|journal)/.*"));
    }

    @Test
    void aSessionIsWrittenAndReadInFormat2() {
        StoredSession session =
                stored("a.example;1;2").with(new Supervision(true, 600, START + 5, "ab,,,cd"), START + 7);
        String value = "2 m1 42 a.example;1;2 5 a.example example 5 Zoë%0020100%0025 1893456000000 OPEN 1893456060000"
                + " AUTHORIZATION_EXPIRED 1893456000007 1 00ff zoe 2 1893456030000 0 1 600 1893456000005 ab,,,cd"
                + " empty  plan gold%000a%d83d%de00";
        assertThat(new SessionEntry(session, "m1", 42).format()).isEqualTo(value);
        assertThat(SessionEntry.parse("key", value)).isEqualTo(new SessionEntry(session, "m1", 42));
    }

    @Test
    void anyTextSurvivesUtf8() {
        Random random = new Random(8);
        String alphabet = " %0a\n\0é\ud83d\ude00";
        for (int i = 0; i < 1000; i++) {
            List<String> fields = Stream.generate(() -> random.ints(random.nextInt(6), 0, alphabet.length())
                            .mapToObj(at -> alphabet.substring(at, at + 1))
                            .collect(Collectors.joining()))
                    .limit(random.nextInt(4))
                    .toList();
            String value = new String(ValueFormat.write(fields).getBytes(UTF_8), UTF_8);
            assertThat(ValueFormat.<List<String>>read("key", value, ValueFormat::rest))
                    .isEqualTo(fields);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "3 new, is in format 3; this release reads up to 2",
        "1 cut short, is damaged",
        "'', is damaged",
        "1 %zz, is damaged",
        "secret, is damaged"
    })
    void anEntryThatCannotBeReadIsNamedAndLeftAlone(String value, String problem) throws IOException {
        String key = SessionEntry.keyOf("b.example;4");
        entries.put(key, value);
        SimulatedMember member = new SimulatedMember(simulation, entries, 1, Duration.ZERO, "").connect(5);
        assertThatThrownBy(() -> member.server.find("b.example;4"))
                .isInstanceOf(SessionStoreException.class)
                .hasMessageContaining(key + " " + problem);
        assertThat(member.login("b.example;4", "alice")).isEqualTo(3004);
        simulation.loop().advance(Duration.ofSeconds(100));
        assertThat(entries).containsEntry(key, value);
        assertThat(member.ends).hasSize(2);
    }

    @Test
    void aMemberCarriesOnFromTheReleasesGrid() throws IOException {
        entries.clear();
        Files.readAllLines(Path.of("../../config/released/grid.txt")).stream()
                .map(line -> line.split(" = ", 2))
                .forEach(pair -> entries.put(pair[0], pair[1]));
        SimulatedMember member = new SimulatedMember(simulation, entries, 2, Duration.ZERO, "");
        assertThat(member.server.ofUser("Zoë")).map(Session::id).containsExactly("a.example;1");
        simulation.loop().advance(Duration.ofSeconds(100));
        assertThat(member.ends)
                .map(end -> end.session().id() + " " + end.cause())
                .containsExactly("a.example;2 TERMINATED", "a.example;1 SESSION_TIMEOUT");
    }
}
