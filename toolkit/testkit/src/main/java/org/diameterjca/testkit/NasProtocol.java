package org.diameterjca.testkit;

import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;

/** The protocol-specific part of a {@link TestNas}, for Diameter or RADIUS. It is called on the test's thread. */
interface NasProtocol {
    /** The Session-Id or Acct-Session-Id of a new session. */
    String newSessionId();

    TestMessage login(NasSession session, List<Avp> avps);

    TestMessage record(NasSession session, AccountingRecordType type, long number, List<Avp> avps);

    TestMessage terminate(NasSession session, TerminationCause cause);

    TestMessage send(Request request);

    TestMessage retransmit();

    /** The Session-Id by which the server knows the session. */
    String idAtServer(NasSession session);

    void close();
}
