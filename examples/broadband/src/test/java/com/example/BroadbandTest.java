package com.example;

import static com.example.RateLimits.RATE_LIMIT;
import static org.diameterjca.api.Avps.ACCOUNTING_OUTPUT_OCTETS;
import static org.diameterjca.api.Avps.FRAMED_IP_ADDRESS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Dictionary;
import org.diameterjca.testkit.NasSession;
import org.diameterjca.testkit.TestNas;
import org.diameterjca.testkit.TestNode;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

public class BroadbandTest {
    @AutoClose("dispose")
    private final JdbcConnectionPool source = JdbcConnectionPool.create(
            "jdbc:h2:mem:" + UUID.randomUUID() + ";INIT=RUNSCRIPT FROM 'src/main/server/config/schema.sql'", "", "");

    private final Database database = new Database();

    @AutoClose
    private final TestNode node = TestNode.builder()
            .configFile(Path.of("src/main/server/config/diameter.properties"))
            .handler(new Broadband())
            .provide(source, database, new AddressPool(), new RateLimits())
            .start();

    private final TestNas router = TestNas.radius(node);

    @Test
    void papWorksWithEitherHash() {
        router.login("alice", "wonderland").assertOpen().answer().assertHas(RATE_LIMIT, "20M/100M");
        router.login("bob", "builder").assertOpen().answer().assertHas(RATE_LIMIT, "10M/50M");
        assertFalse(router.login("bob", "guess").isOpen());
    }

    @Test
    void msChapV2WorksWithTheNtHash() {
        Avp challenge = attribute("MS-CHAP-Challenge", "0x000102030405060708090a0b0c0d0e0f");
        Avp response = attribute(
                "MS-CHAP2-Response",
                "0x0100101112131415161718191a1b1c1d1e1f0000000000000000"
                        + "9595cf005cc6b90c456dd19693e000a3305a58b5c361c9cc");
        router.login("alice", List.of(challenge, response)).assertOpen();
    }

    private static Avp attribute(String name, String value) {
        return Dictionary.standard().avp(name).orElseThrow().parse(value);
    }

    @Test
    void anAddressIsFreeAgainAfterAStopOrALongSilence() {
        database.update("DELETE FROM lease WHERE address <> '100.64.0.1'");
        NasSession alice = router.login("alice", "wonderland").assertOpen();
        assertEquals("100.64.0.1", alice.answer().get(FRAMED_IP_ADDRESS).getHostAddress());
        assertFalse(router.login("bob", "builder").isOpen());

        alice.stop();
        router.login("bob", "builder").assertOpen().start();

        node.advance(Duration.ofMinutes(30));
        assertTrue(router.login("alice", "wonderland").isOpen());
    }

    @Test
    void theQuotaSlowsTheOpenSessionAndTheNextOne() {
        NasSession alice = router.login("alice", "wonderland").assertOpen();
        alice.interim(ACCOUNTING_OUTPUT_OCTETS.of(600_000_000L));
        alice.interim(ACCOUNTING_OUTPUT_OCTETS.of(900_000_000L));
        router.login("alice", "wonderland").answer().assertHas(RATE_LIMIT, "20M/100M");

        alice.interim(ACCOUNTING_OUTPUT_OCTETS.of(1_000_000_000L));
        alice.awaitChange().assertHas(RATE_LIMIT, "1M/1M");
        router.login("alice", "wonderland").answer().assertHas(RATE_LIMIT, "1M/1M");
    }
}
