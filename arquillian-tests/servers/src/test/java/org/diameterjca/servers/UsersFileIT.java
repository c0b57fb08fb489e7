package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.nasreq.AaRequest;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample reads a users file as FreeRADIUS does. */
class UsersFileIT {
    private static final String USERS = """
    DEFAULT Calling-Station-Id =~ "^666", Auth-Type := Reject
    \tReply-Message = "Barred"

    alice Cleartext-Password := "wonderland"
    \tFramed-IP-Address = 192.0.2.10,
    \tFilter-Id = "own",
    \tSession-Timeout = 100,
    \tIdle-Timeout = 10,
    \tFall-Through = Yes

    alice NAS-Port > 10
    \tFilter-Id += "high port",
    \tFall-Through = Yes

    "john doe" Cleartext-Password := "a \\"quoted\\" one", NAS-Port-Type != Async
    \tReply-Message = "first",
    \tReply-Message = "second"

    kiosk Auth-Type := Accept, Called-Station-Id =* ANY
    \tFramed-MTU = 576

    DEFAULT Service-Type == Framed-User
    \tSession-Timeout = 200,
    \tIdle-Timeout := 20,
    \tFramed-MTU = 1400,
    \tFall-Through = Yes

    DEFAULT NAS-Identifier !* ANY
    \tFilter-Id += "nameless"

    DEFAULT
    \tPort-Limit = 1
    """;

    private static FreeRadius reference;
    private static Launched ours;
    private static TestNas nas;

    @BeforeAll
    static void start() throws Exception {
        reference = new FreeRadius(USERS);
        int port = FreePorts.next();
        ours = Launched.cli(
                "serve",
                "--port",
                port,
                "--users",
                Files.writeString(Folders.create("users").resolve("users"), USERS));
        ours.awaitReady();
        nas = new TestNas(port);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable each :
                Stream.of(nas, ours, reference).filter(Objects::nonNull).toList()) {
            each.close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "User-Name=alice;User-Password=wonderland",
                "User-Name=alice;User-Password=guess",
                "User-Name=Alice;User-Password=wonderland",
                "User-Name=alice;User-Password=wonderland;NAS-Port=11;Service-Type=2;NAS-Identifier=n",
                "User-Name=alice;User-Password=wonderland;NAS-Port=10;Service-Type=1",
                "User-Name=alice;User-Password=wonderland;Calling-Station-Id=666123",
                "User-Name=john doe;User-Password=a \"quoted\" one;NAS-Port-Type=15",
                "User-Name=john doe;User-Password=a \"quoted\" one;NAS-Port-Type=0",
                "User-Name=john doe;User-Password=a \"quoted\" one",
                "User-Name=kiosk;User-Password=any;Called-Station-Id=1",
                "User-Name=kiosk;User-Password=any",
                "User-Name=nobody;User-Password=any;Service-Type=2"
            })
    void bothGiveTheSameVerdictAndReplyItems(String attributes) throws Exception {
        List<String> theirs = RadiusClients.radclient(
                reference.port,
                "auth",
                attributes.replaceAll("=([^;]*)", "='$1'").replace(';', ','));
        AaRequest.Builder login = AaRequest.builder().destinationRealm("example.com");
        Stream.of(attributes.split(";")).map(UsersFileIT::avp).forEach(login::add);
        Answer answer = nas.ask(login.build());

        assertThat(answer.isSuccess() ? "Access-Accept" : "Access-Reject").isEqualTo(theirs.get(0));
        assertThat(answer.avps().stream().filter(avp -> avp.code() < 256 && !avp.is(Avps.USER_NAME)))
                .containsExactlyInAnyOrderElementsOf(theirs.stream()
                        .skip(1)
                        .filter(line -> !line.startsWith("Message-Authenticator"))
                        // With no attr_filter, its reject has items that RFC 2865 section 5.44 forbids there.
                        .filter(line -> answer.isSuccess() || line.startsWith("Reply-Message"))
                        .map(line -> avp(line.replace("\"", "")))
                        .toList());
    }

    private static Avp avp(String item) {
        String[] nameAndValue = item.split(" ?= ?", 2);
        return Dictionary.standard().avp(nameAndValue[0]).orElseThrow().parse(nameAndValue[1]);
    }
}
