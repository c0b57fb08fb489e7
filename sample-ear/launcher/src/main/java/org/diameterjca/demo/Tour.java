package org.diameterjca.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Message;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.transport.ListenAddress;

/** What the demo shows and checks. */
final class Tour {
    private static final String ALICE = "alice@example.com";
    private static final String SUBSCRIBER = "15550100";

    private final Setup setup;
    private final PrintStream out;
    private int step;
    private int wrong;

    Tour(Setup setup, PrintStream out) {
        this.setup = setup;
        this.out = out;
    }

    /** Whether every answer was right. */
    boolean run() throws IOException, InterruptedException {
        List<ListenAddress> listeners = setup.usableListeners();
        if (!Ports.hasSctp()) {
            out.println("This machine has no SCTP, so the demo uses TCP alone. "
                    + "'sample-ear/demo --sctp' runs it over SCTP, in a guest kernel.");
        }
        try {
            try (Nas nas = Nas.connect(setup, listeners.get(0), this::show)) {
                showSession(nas, listeners.get(0));
                showPrepaid(nas);
            }
            for (ListenAddress other : listeners.subList(1, listeners.size())) {
                try (Nas nas = Nas.connect(setup, other, message -> {})) {
                    explain("The first login again, at " + other + ".");
                    check(
                            "alice is let in",
                            nas.send(nas.login(ALICE, "wonderland").build()).isSuccess());
                }
            }
        } catch (DiameterException e) {
            check(String.valueOf(e.getMessage()), false);
        }
        out.println(
                wrong == 0
                        ? "\nEvery answer was right. 'sample-ear/demo --serve' leaves the server running."
                        : "\n" + wrong + " went wrong; see " + setup.log());
        return wrong == 0;
    }

    private void showSession(Nas nas, ListenAddress server) throws IOException, InterruptedException {
        explain("A NAS connects to " + server + " and tries a wrong password. The message-driven LoginBean answers.");
        check(
                "alice is rejected",
                nas.send(nas.login(ALICE, "guess").build()).resultCode().equals(ResultCode.AUTHENTICATION_REJECTED));

        if (server.hosts().size() > 1) {
            showPaths(server);
        }

        explain("The right password. The adapter keeps her session.");
        AaAnswer login = nas.send(nas.login(ALICE, "wonderland").build());
        check("alice is let in", login.isSuccess());
        String session = "session=" + URLEncoder.encode(login.sessionId(), UTF_8);

        explain("The NAS starts accounting. The answer leaves once AccountingBean's transaction has committed.");
        check(
                "the record is acknowledged",
                nas.send(nas.record(login, AccountingRecordType.START_RECORD, 0).build())
                        .isSuccess());

        explain("The operator looks up her session and ends it. The EJB SessionDesk sends the NAS a request.");
        check("her session is listed", call("GET", "sessions?user=" + ALICE).contains(login.sessionId()));
        check(
                "the EJB got the NAS's answer",
                call("POST", "disconnect?" + session).contains("SUCCESS"));

        explain("The NAS reports the end of the session, and what she has used.");
        check("the session is ended", nas.send(nas.termination(login)).isSuccess());
        AccountingRequest stop = nas.record(login, AccountingRecordType.STOP_RECORD, 1)
                .acctSessionTime(Duration.ofSeconds(754))
                .accountingInputOctets(5_000_000_000L)
                .accountingOutputOctets(81_920)
                .build();
        check("the record is acknowledged", nas.send(stop).isSuccess());

        explain("The operator reads the records from the database.");
        String records = call("GET", "records?" + session);
        check("both are stored", records.contains("START_RECORD") && records.contains("5000000000"));
    }

    /** Linux lists each association with the addresses of its two ends, and marks the primary path with "*". */
    private void showPaths(ListenAddress server) throws IOException {
        explain("The association is multi-homed: if one path fails, SCTP takes another. The kernel shows:");
        Pattern row = Pattern.compile(" " + server.port() + " +(\\d+) +([\\d. *]+) <-> ([\\d. *]+?) *\\t");
        Optional<MatchResult> association = row.matcher(Files.readString(Path.of("/proc/net/sctp/assocs")))
                .results()
                .findFirst();
        association.ifPresent(ends -> out.println("   server " + ends.group(2).strip() + " <-> NAS "
                + ends.group(3).strip()));
        check(
                "each end has two addresses",
                association
                        .filter(ends -> ends.group(2).strip().contains(" ")
                                && ends.group(3).strip().contains(" "))
                        .isPresent());
    }

    /** It tops up what it uses, so the balance is the same after each demo. */
    private void showPrepaid(Nas nas) throws IOException, InterruptedException {
        explain("A prepaid subscriber connects. PrepaidBean reserves octets of the balance in the database.");
        check("octets are granted", isGrant(nas.send(nas.credit(SUBSCRIBER, CcRequestType.INITIAL_REQUEST, 0, 0))));

        explain("The operator tops the account up. The server sends a RAR, so the NAS reports and asks again.");
        check(
                "the NAS was asked",
                call("POST", "topup?subscriber=" + SUBSCRIBER + "&octets=500000")
                        .contains("\"reauthorized\":1"));
        check(
                "octets are granted",
                isGrant(nas.send(nas.credit(SUBSCRIBER, CcRequestType.UPDATE_REQUEST, 1, 300_000))));

        explain("The subscriber leaves. What was used is debited, and the rest of the reservation returns.");
        check(
                "the session is ended",
                nas.send(nas.credit(SUBSCRIBER, CcRequestType.TERMINATION_REQUEST, 2, 200_000))
                        .isSuccess());
        check(
                "the account is shown",
                call("GET", "balance?subscriber=" + SUBSCRIBER).contains("\"used\":"));
    }

    private static boolean isGrant(CreditControlAnswer answer) {
        return answer.multipleServicesCreditControls().stream()
                .anyMatch(service -> service.grantedServiceUnit().isPresent());
    }

    /** The body of a 200, else nothing. */
    private String call(String method, String route) throws IOException, InterruptedException {
        String login = Base64.getEncoder().encodeToString(("operator:" + setup.operatorPassword()).getBytes(UTF_8));
        HttpRequest request = HttpRequest.newBuilder(setup.http().resolve(route))
                .version(HttpClient.Version.HTTP_1_1)
                .timeout(Duration.ofMinutes(2))
                .header("Authorization", "Basic " + login)
                .header("X-Requested-By", "demo")
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        out.println("   " + method + " " + request.uri());
        HttpResponse<String> response = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
        out.print(
                ("HTTP " + response.statusCode() + " " + response.body().strip().replace("},{", "},\n          {"))
                        .indent(3));
        return response.statusCode() == 200 ? response.body() : "";
    }

    private void explain(String text) {
        out.println("\n" + ++step + ". " + text + "\n");
    }

    private void show(Message message) {
        boolean fromServer = message.find(Avps.ORIGIN_HOST)
                .filter(host -> !host.equals(setup.nasHost()))
                .isPresent();
        String text = message.toString().replaceFirst(" application=.*", "");
        out.print(((fromServer ? "NAS <- server  " : "NAS -> server  ") + text).indent(3));
    }

    private void check(String what, boolean holds) {
        out.println((holds ? "   ok: " : "   WRONG: expected that ") + what);
        wrong += holds ? 0 : 1;
    }
}
