package org.diameterjca.core.pipeline;

import org.diameterjca.api.Answer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.support.MemoryBudget;

/** Bounds the octets of the large requests that are unanswered. The later stages bound only their number. */
public record LargeRequestStage(MemoryBudget budget, NodeMonitor monitor) implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        int length = transaction.request().length();
        if (length > MemoryBudget.SMALL_MESSAGE && !budget.tryTake(length)) {
            monitor.drop(DropCause.QUEUE_FULL);
            throw new InvalidMessageException(
                    ResultCode.TOO_BUSY,
                    "The memory for unanswered large requests has no room for one of " + length + " octets");
        }
        return true;
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        if (transaction.request().length() > MemoryBudget.SMALL_MESSAGE) {
            budget.giveBack(transaction.request().length());
        }
        return answer;
    }
}
