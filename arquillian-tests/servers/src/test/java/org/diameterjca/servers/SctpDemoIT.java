package org.diameterjca.servers;

import java.time.Duration;
import java.util.stream.Stream;
import org.diameterjca.interop.ErlangPeer;
import org.diameterjca.interop.SctpGuest;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** Runs {@link SctpLogin} on a kernel with SCTP. */
@Tag("slow")
class SctpDemoIT {
    @TestFactory
    Stream<DynamicTest> inGuest() throws Exception {
        ErlangPeer.build();
        return SctpGuest.run(SctpLogin.class.getName(), Duration.ofMinutes(12));
    }
}
