package org.diameterjca.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.DisconnectCause;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.transport.FileWatcher;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A relay whose file changes while it runs, on a virtual clock. */
class ReloadTest {
    private static final String PEERS = "peer.h1.host=h1.home\npeer.h2.host=h2.home\n";
    private static final String ROUTE = "route.home.realm=home\nroute.home.action=relay\nroute.home.peers=";
    private static final String START = PEERS + ROUTE + "h1\n";

    private final LogLines log = new LogLines("config");
    private @TempDir Path folder;
    private Path file;
    private ScriptedHomeServers homes;
    private int version;

    @BeforeEach
    void start() throws Exception {
        file = folder.resolve("node.properties");
        write(START);
        homes = new ScriptedHomeServers(2, "route.home.action=relay route.home.peers=h1");
        homes.simulated
                .node()
                .follow(new LiveConfig(() -> SimulatedNode.source("").addFile(file)));
    }

    @AfterEach
    void stop() {
        log.close();
    }

    private void write(String text) throws IOException {
        Files.setLastModifiedTime(Files.writeString(file, text), FileTime.fromMillis(1000L * ++version));
    }

    private void change(String text) throws IOException {
        write(text);
        homes.simulated.advance(FileWatcher.INTERVAL.multipliedBy(2));
    }

    private static DisconnectCause disconnect(ScriptedPeer peer, String host) {
        Request dpr = peer.expect(HexMessages.DPR);
        assertThat(peer.send(HexMessages.answerTo(dpr, host)).isClosed()).isTrue();
        return dpr.get(Avps.DISCONNECT_CAUSE);
    }

    @Test
    void aNewRouteOrWeightDropsNoConnection() throws IOException {
        change(PEERS + ROUTE + "h2\npeer.h1.weight=5");
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(2);
        assertThat(Stream.of(homes.nas, homes.server(1), homes.server(2))).noneMatch(ScriptedPeer::isClosed);
        assertThat(log.lines()).containsExactly("Reloaded the configuration");
    }

    @Test
    void aNewPeerIsDialledAndTakesItsRoute() throws IOException {
        change(PEERS + ROUTE + "h3\npeer.h3.host=h3.home\npeer.h3.uri=aaa://127.0.0.1:1");
        homes.nas.send(login(1, "home", ""));
        homes.simulated.openDial("h3.home").expect(HexMessages.AAR);
        assertThat(homes.server(1).drain()).isEmpty();
    }

    @Test
    void aRemovedPeerFinishesItsRequestsAndIsThenRefused() throws IOException {
        homes.nas.send(login(1, "home", ""));
        Request pending = homes.server(1).expect(HexMessages.AAR);
        change("peer.h2.host=h2.home\n" + ROUTE + "h2");
        assertThat(homes.serve(login(2, "home", ""))).isEqualTo(2);

        homes.server(1).send(RelayedMessages.reply(pending, "h1.home", 2001, ""));
        assertThat(resultOf(homes.nas.only())).isEqualTo(2001);
        assertThat(disconnect(homes.server(1), "h1.home")).isEqualTo(DisconnectCause.DO_NOT_WANT_TO_TALK_TO_YOU);
        assertThat(resultOf(homes.simulated.connect().ask(HexMessages.cer("h1.home"))))
                .isEqualTo(3010);
    }

    @Test
    void aChangedPeerIsDialledOnlyAfterItsOldConnectionHasEnded() throws IOException {
        change(START + "peer.h1.uri=aaa://127.0.0.1:1");
        homes.simulated.advance(SimulatedNode.SETTLING);
        assertThat(homes.simulated.dials).isEmpty();
        assertThat(disconnect(homes.server(1), "h1.home")).isEqualTo(DisconnectCause.REBOOTING);

        homes.simulated.advance(SimulatedNode.SETTLING);
        ScriptedPeer again = homes.simulated.openDial("h1.home");
        homes.nas.send(login(1, "home", ""));
        again.expect(HexMessages.AAR);
        assertThat(homes.server(2).drain()).isEmpty();
    }

    @Test
    void acceptPeersDropsOnlyThoseThatNoLongerMatch() throws IOException {
        ScriptedPeer other = homes.simulated.open("c.example");
        change(START + "acceptPeers=a.example d.other");
        assertThat(disconnect(other, "c.example")).isEqualTo(DisconnectCause.DO_NOT_WANT_TO_TALK_TO_YOU);
        homes.simulated.open("d.other");
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(1);
    }

    @Test
    void aNarrowerPolicyHoldsForThoseAlreadyConnected() throws IOException {
        change(START + "allowedAddresses=192.0.2.0/24");
        assertThat(disconnect(homes.nas, "a.example")).isEqualTo(DisconnectCause.REBOOTING);
        ScriptedPeer again = homes.simulated.connect().send(HexMessages.cer("a.example"));
        assertThat(again.isClosed()).isTrue();
    }

    @Test
    void aCerThatAReloadOvertakesIsNotAdmittedByTheOldPolicy() throws IOException {
        Duration move = FileWatcher.INTERVAL.multipliedBy(3);
        ScriptedPeer caller = homes.simulated.connect();
        caller.link().delayOthersMove(move);
        caller.send(HexMessages.cer("c.example"));
        change(START + "allowedAddresses=192.0.2.0/24");
        homes.simulated.advance(move.multipliedBy(2)); // to the retired peer, then to the new one

        assertThat(caller.drain()).isEmpty();
        assertThat(caller.isClosed()).isTrue();
    }

    @Test
    void aBadOrMissingFileChangesNothingAndIsReportedOnce() throws IOException {
        change(PEERS + ROUTE + "h2\npeer.h1.wieght=2");
        homes.simulated.advance(FileWatcher.INTERVAL.multipliedBy(2));
        Files.delete(file);
        homes.simulated.advance(FileWatcher.INTERVAL.multipliedBy(2));
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(1);
        assertThat(log.lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .contains("stays in force", "node.properties line 6", "did you mean peer.h1.weight?"),
                        line -> assertThat(line).contains("stays in force", "there is no such file"));

        change(PEERS + ROUTE + "h2");
        assertThat(homes.serve(login(2, "home", ""))).isEqualTo(2);
    }

    @Test
    void aFileThatIsStillBeingWrittenIsNotRead() throws IOException {
        write("");
        homes.simulated.advance(FileWatcher.INTERVAL);
        change(PEERS + ROUTE + "h2");
        assertThat(log.lines()).hasSize(1);
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(2);
    }

    @Test
    void whatNeedsARestartIsNamedAndTheRestIsTakenOn() throws IOException {
        change(PEERS + ROUTE + "h2\noriginHost=z.example\nmaxSessions=5");
        assertThat(log.lines()).contains("These settings change only with a restart: maxSessions, originHost");
        assertThat(homes.simulated.node().config().originHost()).isEqualTo("b.example");
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(2);
    }

    @Test
    void aFileThatAValueComesFromIsWatchedToo() throws IOException {
        Path peers = Files.writeString(folder.resolve("peers"), "h1");
        change(PEERS + ROUTE + "$file{" + peers + "}");
        Files.writeString(peers, "h2 h1");
        homes.simulated.advance(FileWatcher.INTERVAL.multipliedBy(2));
        assertThat(homes.serve(login(1, "home", ""))).isEqualTo(2);
    }
}
