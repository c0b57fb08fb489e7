package org.diameterjca.interop;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.opentest4j.TestAbortedException;

/** Every test of this package that needs SCTP. The property {@code sctp.only} names a single class instead. */
@Tag("slow")
class SctpIT {
    @TestFactory
    @Timeout(value = 11, unit = TimeUnit.MINUTES)
    Stream<DynamicTest> inGuest() throws Exception {
        buildIfInstalled(FreeDiameterPeer::build);
        buildIfInstalled(ErlangPeer::build);
        buildIfInstalled(() -> Authority.shared().directory());
        String only = System.getProperty("sctp.only");
        return SctpGuest.run(getClass().getPackageName() + (only == null ? "" : "." + only), Duration.ofMinutes(10));
    }

    /** Compiling is much faster on the host. */
    private static void buildIfInstalled(Callable<Path> build) throws Exception {
        try {
            build.call();
        } catch (TestAbortedException notInstalled) {
            System.out.println("The SCTP tests with that partner will be skipped");
        }
    }
}
