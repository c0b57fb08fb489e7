package org.diameterjca.api;

import java.util.List;
import java.util.stream.Stream;

/** A pair of request and answer in one application, such as NASREQ's AA. */
public final class Command {
    final Grammar request;
    final Grammar answer;
    final String requestAbbreviation;
    final String answerAbbreviation;

    /** What a built answer takes from its request. */
    final List<AvpDefinition<?>> echoedInAnswer;

    private final String name;
    private final int code;
    private final long applicationId;
    private final boolean proxiable;

    Command(
            String name,
            int code,
            long applicationId,
            boolean proxiable,
            String requestAbbreviation,
            Grammar request,
            String answerAbbreviation,
            Grammar answer) {
        this.name = name;
        this.code = code;
        this.applicationId = applicationId;
        this.proxiable = proxiable;
        this.requestAbbreviation = requestAbbreviation;
        this.request = request;
        this.answerAbbreviation = answerAbbreviation;
        this.answer = answer;
        this.echoedInAnswer = Stream.concat(
                        Stream.of(Avps.AUTH_APPLICATION_ID, Avps.ACCT_APPLICATION_ID), AnswerEncoder.REPEATED.stream())
                .filter(avp -> proxiable && answer.names(avp))
                .toList();
    }

    /** Of a dictionary file, which has no grammars. It is abbreviated by its initials, as most are: CCR, ULR. */
    static Command named(String name, int code, long applicationId) {
        String bare = name.replaceFirst("(?i)(?<=.)-Request(/Answer)?$", "");
        String initials = bare.replaceFirst("^3GPP-", "").replaceAll("([^-])[^-]*-?", "$1");
        Grammar any = new Grammar(true);
        return new Command(bare, code, applicationId, true, initials + "R", any, initials + "A", any);
    }

    boolean isCalled(String text) {
        return Stream.of(requestAbbreviation, name, name + "-Request").anyMatch(text::equalsIgnoreCase);
    }

    /** The name without "-Request" or "-Answer". */
    public String name() {
        return name;
    }

    /** The Command Code, which its request and its answer share. */
    public int code() {
        return code;
    }

    /** The application that defines it; 0 is the base protocol. */
    public long applicationId() {
        return applicationId;
    }

    /** Whether agents may pass it on. */
    public boolean isProxiable() {
        return proxiable;
    }

    /** How often its request may have this AVP: 0 if never, and {@link Integer#MAX_VALUE} if there is no limit. */
    public int maxInRequest(AvpDefinition<?> avp) {
        return request.maxOf(avp);
    }

    /** How often its answer may have this AVP: 0 if never, and {@link Integer#MAX_VALUE} if there is no limit. */
    public int maxInAnswer(AvpDefinition<?> avp) {
        return answer.maxOf(avp);
    }

    @Override
    public String toString() {
        return name + " (" + code + ")";
    }
}
