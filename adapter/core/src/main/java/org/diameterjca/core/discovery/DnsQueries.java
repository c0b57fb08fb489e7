package org.diameterjca.core.discovery;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;

/**
 * The DNS queries of one search, on its thread. A query that fails doesn't end the search: it gets the answer that it
 * had in the search before (serve-stale, RFC 8767), or else an empty one.
 */
final class DnsQueries {
    private static final int MAX_QUERIES = 64;
    private static final int MAX_KEPT_RECORDS = 256;
    private static final int MAX_TIMEOUTS = 4;

    record Question(Name name, int type) {}

    private final DnsClient dns;
    private final Map<Question, List<Record>> earlier;
    private final Map<Question, List<Record>> answers = new HashMap<>();
    private final List<String> failures = new ArrayList<>();
    private final List<Name> silentNames = new ArrayList<>();
    private boolean dnsIsSilent;
    private int queries;
    private int keptRecords;

    DnsQueries(DnsClient dns, Map<Question, List<Record>> earlier) {
        this.dns = dns;
        this.earlier = earlier;
    }

    /** Throws only if the search takes too many queries. */
    List<Record> query(Name name, int type) throws IOException {
        if (++queries > MAX_QUERIES) {
            throw new IOException("discovery needs more than " + MAX_QUERIES + " queries");
        }
        Question question = new Question(name, type);
        List<Record> records = isWorthAsking(name) ? ask(question) : staleAnswer(question);
        keptRecords += records.size();
        if (keptRecords <= MAX_KEPT_RECORDS) {
            answers.put(question, records);
        }
        return records;
    }

    /** What the next search falls back on. */
    Map<Question, List<Record>> answers() {
        return Map.copyOf(answers);
    }

    /** Why queries failed, in their order. */
    List<String> failures() {
        return failures;
    }

    /** Each timeout takes seconds, and requests wait for the search. */
    private boolean isWorthAsking(Name name) {
        return !dnsIsSilent && !silentNames.contains(name);
    }

    private List<Record> ask(Question question) {
        try {
            return dns.query(question.name(), question.type());
        } catch (IOException e) {
            failures.add(String.valueOf(e.getMessage()));
            if (e.getCause() instanceof SocketTimeoutException) {
                silentNames.add(question.name());
                dnsIsSilent = queries == 1 || silentNames.size() == MAX_TIMEOUTS;
            }
            return staleAnswer(question);
        }
    }

    private List<Record> staleAnswer(Question question) {
        return earlier.getOrDefault(question, List.of());
    }
}
