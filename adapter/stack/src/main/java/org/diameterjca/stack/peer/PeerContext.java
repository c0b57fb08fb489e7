package org.diameterjca.stack.peer;

import java.util.random.RandomGenerator;
import org.diameterjca.stack.transport.Network;

/** What all peers of a node share. The generator is safe for several threads. */
record PeerContext(
        LocalNode local, Network network, PeerListener traffic, RandomGenerator random, WireDialect dialect) {}
