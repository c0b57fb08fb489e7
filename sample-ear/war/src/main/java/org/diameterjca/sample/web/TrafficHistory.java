package org.diameterjca.sample.web;

import jakarta.json.Json;
import jakarta.json.JsonArray;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObjectBuilder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.stream.Collectors;
import org.diameterjca.api.status.NodeStatus;

/**
 * The node's answers to its peers, by result, sampled each second. The server samples them, so that a browser that
 * reloads or sleeps leaves no gap. Any thread may use it.
 */
final class TrafficHistory {
    private static final JsonBuilderFactory JSON = Json.createBuilderFactory(Map.of());
    private static final Duration LENGTH = Duration.ofMinutes(2);

    private record Sample(Instant time, Map<Integer, Long> counts) {}

    private final Deque<Sample> samples = new ArrayDeque<>();

    synchronized void add(Instant time, NodeStatus status) {
        samples.removeIf(sample -> sample.time.isBefore(time.minus(LENGTH)) || !sample.time.isBefore(time));
        samples.add(new Sample(
                time,
                status.answers().stream()
                        .filter(answers -> answers.direction() == NodeStatus.Direction.INBOUND)
                        .collect(Collectors.toMap(
                                NodeStatus.AnswerCount::result, NodeStatus.AnswerCount::count, Long::sum))));
    }

    /** Each interval between two samples, with its end, its length and the answers in it. The oldest comes first. */
    synchronized JsonArray intervals() {
        JsonArrayBuilder intervals = JSON.createArrayBuilder();
        Sample before = null;
        for (Sample sample : samples) {
            if (before != null) {
                intervals.add(between(before, sample));
            }
            before = sample;
        }
        return intervals.build();
    }

    private static JsonObjectBuilder between(Sample before, Sample after) {
        JsonObjectBuilder results = JSON.createObjectBuilder();
        after.counts.forEach((result, count) -> {
            long added = count - before.counts.getOrDefault(result, 0L);
            if (added > 0) {
                results.add(result.toString(), added);
            }
        });
        return JSON.createObjectBuilder()
                .add("time", after.time.toString())
                .add("seconds", Duration.between(before.time, after.time).toNanos() / 1e9)
                .add("results", results);
    }
}
