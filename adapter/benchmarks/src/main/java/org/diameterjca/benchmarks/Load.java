package org.diameterjca.benchmarks;

import java.io.IOException;
import java.time.Duration;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.benchmarks.beans.ClosedLoop;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.runtime.StandardPlugins;

/**
 * Usage: {@code Load URI login|record SECONDS WINDOW}. Keeps that many requests in flight on one connection, over TCP
 * or SCTP.
 */
public final class Load {

    private Load() {}

    public static void main(String[] args) throws ConfigException, IOException {
        Logger.getLogger("").setLevel(Level.WARNING);
        NodeConfig config = StandardPlugins.settings()
                .addInline(
                        "originHost=load.example.net originRealm=example.net applications=1,acct:1 requestTimeout=60s",
                        "load")
                .parseForTool(args[0]);
        Request request = args[1].equals("login")
                ? Traffic.login()
                        .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                        .build()
                : AccountingRequest.builder()
                        .destinationRealm("example.com")
                        .userName("alice@example.com")
                        .accountingRecordType(AccountingRecordType.STOP_RECORD)
                        .accountingRecordNumber(1)
                        .accountingInputOctets(1 << 20)
                        .accountingOutputOctets(1 << 24)
                        .build();
        try (Node node = TestNodes.start(config, Traffic::daemon)) {
            ClosedLoop loop = new ClosedLoop(
                    () -> node.send(request, config.get(Timers.REQUEST_TIMEOUT)), Integer.parseInt(args[3]));
            Duration time = Duration.ofSeconds(Long.parseLong(args[2]));
            loop.run(time);
            System.out.println(loop.run(time));
        }
    }
}
