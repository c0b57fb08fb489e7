package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.testing.TestSession;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.sample.ejb.Database;
import org.diameterjca.sample.ejb.Leases;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample's pools and places, on H2, with sessions that the test makes known or not. */
class LeasesTest implements Leases.Host {
    private final DataSource database = JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "", "");
    private final Map<String, Session> known = new HashMap<>();
    private long now = 1_000_000;

    @BeforeEach
    void createTable() throws IOException, SQLException {
        LeaseScenario.createTable(database);
    }

    @Override
    public <T> T use(Database.Work<T> work) throws SQLException {
        try (Connection connection = database.getConnection()) {
            return work.with(connection);
        }
    }

    @Override
    public Optional<Session> findSession(String id) {
        return Optional.ofNullable(known.get(id));
    }

    @Override
    public long millis() {
        return now;
    }

    @Override
    public void report(Exception failure) {
        throw new AssertionError(failure);
    }

    @Override
    public void pause() {}

    private Leases leases(String pools) {
        return new Leases(this, pools, Duration.ofHours(1));
    }

    private Session session(String id, String user) {
        return known.computeIfAbsent(
                id, any -> new TestSession().id(id).userName(user).started(Instant.ofEpochMilli(now)));
    }

    private Answer login(Leases leases, String id, String user, int places, Avp... reply) {
        Request request = AaRequest.builder().userName(user).build();
        return leases.grant(
                request,
                request.answer(ResultCode.SUCCESS).build().withDefaults(List.of(reply)),
                session(id, user),
                places,
                "p");
    }

    @ParameterizedTest
    @CsvSource({
        "p=192.0.2.0/30, 8, 192.0.2.1 192.0.2.2",
        "p=192.0.2.255-192.0.3.0, 8, 192.0.2.255 192.0.3.0",
        "' p=2001:DB8::/63 ', 97, 2001:db8:0:1::/64 2001:db8::/64",
        "p=2001:db8::/55/56, 123, 2001:db8:0:100::/56 2001:db8::/56"
    })
    void aRangeGivesEachOfItsAddressesOnce(String pool, long avp, String addresses) {
        Leases leases = leases(pool);
        for (String id : List.of("a", "b", "a")) {
            assertThat(login(leases, id, id, -1).avps())
                    .filteredOn(each -> each.code() == avp)
                    .hasSize(1);
        }
        assertThat(login(leases, "c", "c", -1).resultCode()).isEqualTo(ResultCode.RESOURCES_EXCEEDED);
        assertThat(Stream.of("a", "b").flatMap(id -> Leases.addressesOf(known.get(id)).stream()))
                .containsExactlyInAnyOrder(addresses.split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "p",
                "p=192.0.2.1/24",
                "p=10.0.0.0/8",
                "p=192.0.2.9-192.0.2.1",
                "p=192.0.2.0/24/28",
                "p=2001:db8::/64/48",
                "p=300.0.0.0/24",
                "q=192.0.2.0/24 p=192.0.2.4/30"
            })
    void aWrongRangeIsNamed(String pools) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> leases(pools))
                .withMessageStartingWith("The pool '" + pools.substring(pools.indexOf('p')) + "' is wrong");
    }

    @Test
    void aUserHasOnlySoManySessionsAndAnAddressOfTheirOwnNeedsNoPool() throws SQLException {
        Leases leases = leases("p=192.0.2.1-192.0.2.1");
        Avp own = Avps.FRAMED_IP_ADDRESS.parse("198.51.100.1");
        assertThat(Stream.of("a", "b", "a", "c")
                        .map(id -> login(leases, id, "alice", 2, own).resultNumber()))
                .containsExactly(2001, 2001, 2001, 5003);
        leases.release(known.remove("b"));
        assertThat(login(leases, "c", "alice", 2).avps()).contains(Avps.FRAMED_IP_ADDRESS.parse("192.0.2.1"));
    }

    @Test
    void aLateEndFreesNothingOfALaterSessionWithItsId() throws SQLException {
        Leases leases = leases("p=192.0.2.1-192.0.2.1");
        login(leases, "a", "alice", 1);
        Session first = known.remove("a");
        now += 1000;
        login(leases, "a", "alice", 1);
        leases.release(first);
        assertThat(login(leases, "b", "bob", -1).resultCode()).isEqualTo(ResultCode.RESOURCES_EXCEEDED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void afterARestartAnAddressWaitsForItsSessionsNextRecord(boolean recordComes) throws SQLException {
        login(leases("p=192.0.2.1-192.0.2.1"), "a", "alice", 1);
        known.clear();
        Leases restarted = leases("p=192.0.2.1-192.0.2.1");
        restarted.sweep();
        now += Duration.ofMinutes(59).toMillis();
        restarted.sweep();
        assertThat(login(restarted, "b", "bob", -1).isSuccess()).isFalse();
        if (recordComes) {
            restarted.recover(
                    AccountingRequest.builder()
                            .accountingRecordType(AccountingRecordType.INTERIM_RECORD)
                            .add(Avps.FRAMED_IP_ADDRESS.parse("192.0.2.1"))
                            .build(),
                    session("from-records", "alice"));
        }
        now += Duration.ofMinutes(2).toMillis();
        restarted.sweep();
        assertThat(login(restarted, "b", "bob", -1).isSuccess()).isEqualTo(!recordComes);
        if (recordComes) {
            assertThat(login(restarted, "c", "alice", 1).resultCode()).isEqualTo(ResultCode.AUTHORIZATION_REJECTED);
            restarted.release(known.remove("from-records"));
            assertThat(login(restarted, "b", "bob", -1).isSuccess()).isTrue();
        }
    }
}
