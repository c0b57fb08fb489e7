package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample and FreeRADIUS read the same rows, in the tables that FreeRADIUS's own script makes. */
@Tag("slow")
class SqlUsersIT {
    private static final Path QUERIES = Path.of("/etc/freeradius/3.0/mods-config/sql/main/postgresql");

    private static final String ROWS = """
        INSERT INTO radcheck (username, attribute, op, value) VALUES
            ('plain', 'Cleartext-Password', ':=', 'pw'),
            ('quoted', 'Cleartext-Password', ':=', '"pw"'),
            ('nt', 'NT-Password', ':=', '8CC19B6A8CFEAC299C2871C86B38DE28'),
            ('md5', 'MD5-Password', ':=', md5('pw')),
            ('sited', 'Cleartext-Password', ':=', 'pw'), ('sited', 'NAS-Port', '==', '7'),
            ('expired', 'Cleartext-Password', ':=', 'pw'), ('expired', 'Expiration', ':=', '01 Jan 2001'),
            ('grouped', 'Cleartext-Password', ':=', 'pw'),
            ('ungrouped', 'Cleartext-Password', ':=', 'pw'),
            ('disabled', 'Cleartext-Password', ':=', 'pw');
        INSERT INTO radreply (username, attribute, op, value) VALUES
            ('plain', 'Framed-IP-Address', '=', '192.0.2.7'), ('plain', 'Reply-Message', '=', '`Hello, %{User-Name}`'),
            ('plain', 'Filter-Id', '+=', 'a b'), ('plain', 'Filter-Id', '+=', '%{User-Name}'),
            ('grouped', 'Session-Timeout', '=', '100'), ('grouped', 'Idle-Timeout', '=', '10'),
            ('ungrouped', 'Fall-Through', '=', 'No'),
            ('member', 'Filter-Id', '=', 'has no check row');
        INSERT INTO radusergroup (username, groupname, priority) VALUES
            ('grouped', 'unreached', 4), ('grouped', 'last', 3), ('grouped', 'gold', 2), ('grouped', 'port7', 1),
            ('ungrouped', 'gold', 1), ('disabled', 'off', 0), ('member', 'shared', 1);
        INSERT INTO radgroupcheck (groupname, attribute, op, value) VALUES
            ('port7', 'NAS-Port', '==', '7'), ('off', 'Auth-Type', ':=', 'Reject'),
            ('shared', 'Cleartext-Password', ':=', 'pw');
        INSERT INTO radgroupreply (groupname, attribute, op, value) VALUES
            ('port7', 'Filter-Id', '=', 'port7'),
            ('gold', 'Session-Timeout', '=', '200'), ('gold', 'Idle-Timeout', ':=', '20'),
            ('gold', 'Fall-Through', '=', 'Yes'),
            ('last', 'Framed-MTU', '=', '1400'), ('unreached', 'Filter-Id', '+=', 'unreached');
        """;

    private static final String CONFIG = """
        client loopback {
            ipaddr = 127.0.0.1
            secret = testing123
        }
        security {
            reject_delay = 0
        }
        instantiate {
            expr
        }
        modules {
            expr {
            }
            sql {
                driver = rlm_sql_postgresql
                radius_db = "host=127.0.0.1 port=%d dbname=postgres user=diameter"
                client_table = nas
                acct_table1 = radacct
                acct_table2 = radacct
                postauth_table = radpostauth
                authcheck_table = radcheck
                authreply_table = radreply
                groupcheck_table = radgroupcheck
                groupreply_table = radgroupreply
                usergroup_table = radusergroup
                group_attribute = SQL-Group
                $INCLUDE %s/queries.conf
            }
            expiration {
            }
            pap {
            }
        }
        server default {
            listen {
                type = auth
                ipaddr = 127.0.0.1
                port = %d
            }
            authorize {
                sql
                expiration
                pap
            }
            authenticate {
                pap
            }
        }
        """;

    private static PostgreSql database;
    private static Launched reference;
    private static Launched demo;
    private static Path data;
    private static int port;
    private static int referencePort;

    @BeforeAll
    static void start() throws Exception {
        Prerequisites.requirePackage(
                Files.exists(Path.of("/usr/lib/freeradius/rlm_sql_postgresql.so")), "freeradius-postgresql");
        Prerequisites.require(Files.isReadable(QUERIES.resolve("schema.sql")), "needs to read " + QUERIES);
        database = new PostgreSql();
        database.query(Files.readString(QUERIES.resolve("schema.sql")) + ROWS).close();
        data = Folders.create("sql-users");
        referencePort = FreePorts.udpPair();
        Files.writeString(
                data.resolve("radiusd.conf"),
                CONFIG.formatted(
                        URI.create(database.url().substring("jdbc:".length())).getPort(), QUERIES, referencePort));
        reference = new Launched(List.of(Prerequisites.requireProgram("freeradius", "freeradius")), "-X", "-d", data);
        reference.awaitOutput("Ready to process requests");
        port = FreePorts.udpPair();
        demo = Launched.server(0, data, "--radius-port", port, "--users", "database", "--database", database.url());
        demo.awaitReady();
    }

    @AfterAll
    static void stop() throws Exception {
        Optional.ofNullable(demo).ifPresent(Launched::close);
        Optional.ofNullable(reference).ifPresent(Launched::close);
        if (database != null) {
            database.close();
        }
    }

    /** Without what each server adds of its own. */
    private static List<String> login(int to, String user, int nasPort) throws Exception {
        List<String> reply = RadiusClients.radclient(
                to,
                "auth",
                "Message-Authenticator=0x00,User-Password=pw,NAS-Port=" + nasPort + ",User-Name=\"" + user + "\"");
        return reply.contains("Access-Reject")
                ? List.of("Access-Reject")
                : reply.stream()
                        .filter(line -> !line.matches("(Message-Authenticator|User-Name|Class) = .*"))
                        .toList();
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {
                "plain, 1, Accept",
                "quoted, 1, Accept",
                "nt, 1, Accept",
                "md5, 1, Accept",
                "sited, 7, Accept",
                "sited, 1, Reject",
                "expired, 1, Reject",
                "grouped, 1, Accept",
                "grouped, 7, Accept",
                "ungrouped, 1, Accept",
                "disabled, 1, Reject",
                "member, 1, Accept",
                "nobody, 1, Reject",
                "' OR ''=', 1, Reject"
            })
    void theReplyIsThatOfFreeRadius(String user, int nasPort, String verdict) throws Exception {
        assertThat(login(port, user, nasPort))
                .startsWith("Access-" + verdict)
                .containsExactlyInAnyOrderElementsOf(login(referencePort, user, nasPort));
    }

    @Test
    void peapFindsItsUserThereAndAnUnsupportedRowRejects() throws Exception {
        String peap = "eap=PEAP\nidentity=\"late\"\npassword=\"pw\"\nca_cert=\"" + data.resolve("eap/ca.pem") + "\"";
        database.query("INSERT INTO radcheck (username, attribute, op, value)"
                        + " VALUES ('late', 'Cleartext-Password', ':=', 'pw')")
                .close();
        assertThat(RadiusClients.eapolTest(port, peap)).endsWith("SUCCESS\n");

        database.query("INSERT INTO radcheck (username, attribute, op, value)"
                        + " VALUES ('late', 'Max-All-Session', ':=', '60')")
                .close();
        assertThat(RadiusClients.eapolTest(port, peap)).endsWith("FAILURE\n");
        await().untilAsserted(() -> assertThat(data.resolve("server.log"))
                .content()
                .containsPattern("radcheck or radreply, id \\d+: Max-All-Session := is not supported"));
    }

    /** Silence sends the NAS to another server, where a reject would turn the user away. */
    @Test
    void nobodyIsRejectedWhileTheDatabaseHangs() throws Exception {
        database.signal("STOP");
        try {
            assertThat(RadiusClients.eapolTest(port, "eap=MD5\nidentity=\"plain\"\npassword=\"pw\"", "-n", "-t", "5"))
                    .contains("timed out")
                    .doesNotContain("Access-Reject");
            // The pool may check a connection and then open another, which takes longer than the client has waited.
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() ->
                            assertThat(data.resolve("server.log")).content().contains("Logins are answered 3004"));
        } finally {
            database.signal("CONT");
        }
        await().atMost(Duration.ofMinutes(1))
                .until(() -> demo.operate("GET", "/health").statusCode() == 200);
        assertThat(login(port, "plain", 1)).startsWith("Access-Accept");
    }
}
