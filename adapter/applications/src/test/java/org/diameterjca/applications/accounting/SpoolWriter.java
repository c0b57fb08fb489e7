package org.diameterjca.applications.accounting;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;

/** Spools records until it is killed, and prints each one's number once it is safe. */
final class SpoolWriter {
    private SpoolWriter() {}

    public static void main(String[] args) throws IOException {
        Spool spool = Spool.open(Path.of(args[0]), 1 << 24);
        List<Avp> origin = List.of(Avps.ORIGIN_HOST.of("b.example"), Avps.ORIGIN_REALM.of("example"));
        for (int number = 0; ; number++) {
            spool.add(List.of(new Spool.Addition(
                    "example",
                    AccountingClientTest.record("example", number)
                            .withDefaults(origin)
                            .withIds(0, number)
                            .asRetransmitted())));
            System.out.println(number);
        }
    }
}
