package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WriteBufferBudgetTest {
    private final WriteBufferBudget backlogs = new WriteBufferBudget(100);
    private final List<String> closed = new ArrayList<>();

    private WriteBufferBudget.Backlog open(String name, long octets) {
        WriteBufferBudget.Backlog backlog = backlogs.open(() -> closed.add(name));
        backlog.set(octets);
        return backlog;
    }

    @Test
    void thoseStuckTheLongestGiveWayOnceAndAReaderStays() {
        WriteBufferBudget.Backlog reader = open("reader", 40);
        WriteBufferBudget.Backlog first = open("first", 20);
        open("second", 30);
        reader.set(30);
        first.set(40);
        assertThat(closed).isEmpty();

        open("third", 50);
        first.set(500);
        assertThat(closed).containsExactly("first", "second");
    }

    @Test
    void whatIsReadIsFreeAgainAndNobodyHasMoreThanTheWhole() {
        open("done", 100).set(0);
        WriteBufferBudget.Backlog next = open("next", 100);
        assertThat(closed).isEmpty();

        next.set(101);
        assertThat(closed).containsExactly("next");
    }
}
