package org.diameterjca.runtime.management;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** What JMX shows of a node. Its names are public, and its values map to open types, so a client needs no class. */
public interface NodeMXBean {

    /** Text that is absent is empty. */
    record PeerRow(
            String host,
            String state,
            String since,
            String reason,
            String realm,
            String address,
            long requestsReceived,
            long requestsSent,
            int requestsPending) {}

    record AnswerRow(String direction, long applicationId, int commandCode, int result, long count) {}

    /** In microseconds; NaN if there was no request. */
    record LatencyRow(double p50, double p90, double p99, double p999, double max) {}

    record QueueRow(String bean, int size, int capacity) {}

    record FailingEndRow(String method, String session, int attempts, String reason) {}

    String getOriginHost();

    boolean isReady();

    List<PeerRow> getPeers();

    int getOpenPeers();

    long getInboundAnswers();

    long getOutboundAnswers();

    List<AnswerRow> getAnswers();

    LatencyRow getInboundLatencyMicros();

    LatencyRow getOutboundLatencyMicros();

    List<QueueRow> getQueues();

    /** It is -1 if their store can't tell. */
    long getSessions();

    long getUndeliveredSessionEnds();

    /** The oldest hundred. */
    List<FailingEndRow> getFailingSessionEnds();

    Map<String, Long> getDrops();

    Map<String, Long> getRepairs();

    long getDuplicateWindowMillis();

    long getSpooledRecords();

    long getRefusedRecords();

    /** The files, by host. */
    Map<String, String> getTraces();

    /** Gives up the ends of a session, or those that wait for an undeployed method. Returns their number. */
    int discardSessionEnds(String sessionIdOrMethod);

    void reconnect(String host);

    void disable(String host);

    void enable(String host);

    /** Returns the file's absolute path. */
    String startTrace(String host, String file, int maxMebibytes) throws IOException;

    String stopTrace(String host);
}
