package org.diameterjca.sample.web;

import jakarta.json.Json;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Session;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.sample.ejb.Leases;
import org.diameterjca.sample.ejb.Records;
import org.diameterjca.sample.ejb.UsageQueries;

/** Sessions, records and usage as the routes show them. What is absent is left out. */
final class JsonViews {
    static final List<String> SESSION_COLUMNS = List.of("user", "session", "host", "started", "expires");
    static final List<String> RECORD_COLUMNS = List.of(
            "received",
            "user",
            "session",
            "subSession",
            "host",
            "type",
            "number",
            "seconds",
            "inputOctets",
            "outputOctets",
            "cause");
    static final List<String> USAGE_COLUMNS = List.of(
            "user",
            "session",
            "host",
            "firstRecord",
            "lastRecord",
            "seconds",
            "inputOctets",
            "outputOctets",
            "stopped",
            "cause");

    private static final JsonBuilderFactory JSON = Json.createBuilderFactory(Map.of());

    private JsonViews() {}

    static JsonObject of(Session session) {
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("session", session.id())
                .add("host", session.clientHost())
                .add("started", session.started().toString());
        session.userName().ifPresent(user -> json.add("user", user));
        List<String> addresses = Leases.addressesOf(session);
        if (!addresses.isEmpty()) {
            json.add("addresses", JSON.createArrayBuilder(addresses));
        }
        session.expiry().ifPresent(time -> json.add("expires", time.toString()));
        return json.build();
    }

    static JsonObject of(Records.Stored stored) {
        AccountingRequest record = stored.request();
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("session", record.sessionId())
                .add("number", record.accountingRecordNumber())
                .add("type", record.accountingRecordType().name())
                .add("host", record.originHost())
                .add("received", stored.received().toString());
        record.userName().ifPresent(user -> json.add("user", user));
        record.accountingSubSessionId().ifPresent(id -> json.add("subSession", unsigned(id)));
        record.acctMultiSessionId().ifPresent(id -> json.add("multiSession", id));
        record.acctSessionTime().ifPresent(time -> json.add("seconds", time.toSeconds()));
        record.accountingInputOctets().ifPresent(octets -> json.add("inputOctets", unsigned(octets)));
        record.accountingOutputOctets().ifPresent(octets -> json.add("outputOctets", unsigned(octets)));
        record.terminationCause().ifPresent(cause -> json.add("cause", cause.name()));
        return json.build();
    }

    static JsonObject of(String user, UsageQueries.Usage usage) {
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("user", user)
                .add("session", usage.sessionId())
                .add("host", usage.host())
                .add("firstRecord", usage.firstRecord().toString())
                .add("lastRecord", usage.lastRecord().toString())
                .add("seconds", usage.seconds())
                .add("inputOctets", usage.inputOctets())
                .add("outputOctets", usage.outputOctets())
                .add("stopped", usage.stopped());
        Optional.ofNullable(usage.cause()).ifPresent(cause -> json.add("cause", cause));
        return json.build();
    }

    static JsonObject of(UsageQueries.Totals totals) {
        return JSON.createObjectBuilder()
                .add("sessions", totals.sessions())
                .add("seconds", totals.seconds())
                .add("inputOctets", totals.inputOctets())
                .add("outputOctets", totals.outputOctets())
                .add("partial", totals.partial())
                .build();
    }

    private static BigInteger unsigned(long number) {
        return new BigInteger(Long.toUnsignedString(number));
    }
}
