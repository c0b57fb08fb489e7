package org.diameterjca.applications.creditcontrol;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.diameterjca.api.creditcontrol.CreditControlFailureHandling;
import org.diameterjca.api.creditcontrol.DirectDebitingFailureHandling;
import org.diameterjca.api.value.Enumerated;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;

/** The parameters of RFC 8506 section 13. */
public final class CreditControlSettings {
    public static final Setting<Duration> TCC = Setting.of(
            "creditControlTcc",
            "2h",
            durationFrom("1s"),
            "How long a server keeps a silent session whose last answer had no Validity-Time" + " (Tcc of RFC 8506).");
    public static final Setting<Duration> TX = Setting.of(
            "creditControlTx",
            "10s",
            durationFrom("100ms"),
            "How long a client waits for a Credit-Control-Answer (Tx of RFC 8506).");
    public static final Setting<CreditControlFailureHandling> CCFH = Setting.of(
            "creditControlFailureHandling",
            "TERMINATE",
            text -> oneOf(text, CreditControlFailureHandling.values()),
            "What a client does when a session's request fails, until the server says otherwise.");
    public static final Setting<DirectDebitingFailureHandling> DDFH = Setting.of(
            "directDebitingFailureHandling",
            "TERMINATE_OR_BUFFER",
            text -> oneOf(text, DirectDebitingFailureHandling.values()),
            "What a client does when a direct debit fails, until the server says otherwise.");
    public static final Setting<String> BACKUP = Setting.of(
            "creditControlBackup", null, ValueParsers::name, "The host of the secondary credit-control server.");
    public static final Setting<Path> SPOOL = Setting.of(
            "creditControlSpool",
            null,
            Path::of,
            "The folder where a client stores unanswered debits and refunds until it can resend them.");

    private CreditControlSettings() {}

    private static <E extends Enumerated> E oneOf(String text, List<E> values) {
        return values.stream()
                .filter(value -> value.name().equalsIgnoreCase(text.replace('-', '_')))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not one of "
                        + values.stream().map(Enumerated::name).toList()));
    }
}
