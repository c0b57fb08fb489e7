package ${package};

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.testkit.NasSession;
import org.diameterjca.testkit.TestNas;
import org.diameterjca.testkit.TestNode;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DoorkeeperTest {
    @AutoClose
    private final TestNode node = TestNode.start(new Doorkeeper());

    private final TestNas nas = TestNas.connect(node);

    @Test
    void theRightPasswordOpensASessionForAnHour() {
        NasSession alice = nas.login("alice", "wonderland").assertOpen();
        assertTrue(node.connect().findSession(alice.id()).isPresent());

        node.advance(Duration.ofMinutes(61));
        assertTrue(node.connect().findSession(alice.id()).isEmpty());
    }

    @Test
    void aWrongPasswordIsRejected() {
        nas.login("alice", "guess").answer().assertResult(ResultCode.AUTHENTICATION_REJECTED);
    }
}
