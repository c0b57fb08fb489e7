package org.diameterjca.benchmarks;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A request and its answer through a relay, on links in memory. Each peer has ten routes. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class RelayBenchmark {
    private static final int PORT = 3868;

    private final Simulation simulation = new Simulation();
    private final List<ScriptedPeer> servers = new ArrayList<>();
    private final List<byte[]> requests = new ArrayList<>();
    private final List<ScriptedPeer> clients = new ArrayList<>();

    @Param({"10", "100"})
    private int peers;

    private int next;

    @Setup
    public void connect() throws IOException {
        StringBuilder settings = new StringBuilder(
                "originHost=relay.example.org originRealm=example.org acceptPeers=* listen=tcp://127.0.0.1:" + PORT);
        for (int route = 0; route < 10 * peers; route++) {
            settings.append(" route.r%1$d.realm=r%1$d.example route.r%1$d.action=relay route.r%1$d.peers=p%2$d"
                    .formatted(route, route % peers));
            requests.add(Traffic.login()
                    .sessionId(Traffic.sessionId(route))
                    .destinationRealm("r" + route + ".example")
                    .build()
                    .withDefaults(Traffic.NAS)
                    .encode());
        }
        IntStream.range(0, peers).forEach(peer -> settings.append(" peer.p%1$d.host=p%1$d.example".formatted(peer)));
        simulation.start(Traffic.config(settings.toString()), new Random(1));
        IntStream.range(0, peers).forEach(peer -> servers.add(open("p" + peer + ".example")));
        clients.add(open("nas1.example.net"));
    }

    private ScriptedPeer open(String host) {
        ScriptedPeer peer = simulation.connect(PORT);
        peer.send(HexMessages.cer(host)).drain();
        return peer;
    }

    @Benchmark
    public Message relay() {
        next = (next + 1) % requests.size();
        ScriptedPeer server = servers.get(next % peers);
        clients.get(0).link().write(requests.get(next));
        Request request = (Request) server.drain().get(0);
        server.link()
                .write(request.answer(ResultCode.SUCCESS)
                        .build()
                        .withDefaults(Traffic.SERVER)
                        .encode());
        return clients.get(0).drain().get(0);
    }
}
