package org.diameterjca.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The definition of a Diameter command in one application: its code, and the grammars of its request and answer (RFC
 * 6733 section 3.2). It is immutable. Get one from {@link Dictionary#command(String)}, or from the {@code COMMAND}
 * constant of a typed request.
 */
public final class Command {
    /** Both messages may require these, and yet each has its own. */
    private static final List<AvpDefinition<?>> NEVER_ECHOED = List.of(
            Avps.SESSION_ID,
            Avps.ORIGIN_HOST,
            Avps.ORIGIN_REALM,
            Avps.ORIGIN_STATE_ID,
            Avps.EVENT_TIMESTAMP,
            Avps.PROXY_INFO,
            Avps.ROUTE_RECORD);

    final Grammar request;
    final Grammar answer;
    final String requestAbbreviation;
    final String answerAbbreviation;
    /** What a built answer takes from its request. */
    final List<AvpDefinition<?>> echoedInAnswer;
    /** The dictionary of its AVPs. The standard dictionary's commands have none of their own. */
    final @Nullable Dictionary ownDictionary;

    private final String name;
    private final int code;
    private final long applicationId;
    private final long vendorId;
    private final boolean accounting;
    private final boolean proxiable;
    private final List<SessionRule> sessionRules;

    /** A null value fits every request. */
    private record SessionRule(SessionRole role, @Nullable Avp value) {
        boolean fits(Request request) {
            Avp wanted = value;
            if (wanted == null) {
                return true;
            }
            int at = request.offsetOf(wanted.key());
            return at >= 0 && Arrays.equals(new Avp(request.bytes, at).data(), wanted.data());
        }
    }

    private Command(Builder from) {
        this.name = from.name;
        this.code = from.code;
        this.applicationId = from.applicationId;
        this.vendorId = from.vendorId;
        this.accounting = from.accounting;
        this.proxiable = from.proxiable;
        this.ownDictionary = from.dictionary;
        this.sessionRules = List.copyOf(from.sessionRules);
        this.requestAbbreviation = from.requestAbbreviation;
        this.request = from.request;
        this.answerAbbreviation = from.answerAbbreviation;
        // A vendor's application may send Experimental-Result in its place (RFC 6733 section 7.6).
        this.answer = vendorId == 0 ? from.answer : from.answer.withOptional(Avps.RESULT_CODE);
        this.echoedInAnswer = echoed(from);
    }

    private static List<AvpDefinition<?>> echoed(Builder from) {
        List<AvpDefinition<?>> echoed = new ArrayList<>();
        for (AvpDefinition<?> id : List.of(Avps.AUTH_APPLICATION_ID, Avps.ACCT_APPLICATION_ID)) {
            if (from.proxiable && from.answer.names(id)) {
                echoed.add(id);
            }
        }
        AnswerEncoder.REPEATED.stream()
                .filter(avp -> from.proxiable && from.answer.names(avp))
                .forEach(echoed::add);
        if (from.dictionary != null) {
            for (Grammar.Rule rule : from.answer.rules) {
                AvpDefinition<?> avp = rule.avp();
                boolean inBoth =
                        rule.min() > 0 && from.request.requires(avp) && !NEVER_ECHOED.contains(avp) && !avp.isSecret();
                if (inBoth || (rule.max() > 0 && avp.equals(Avps.VENDOR_SPECIFIC_APPLICATION_ID))) {
                    echoed.add(avp);
                }
            }
        }
        echoed.addAll(from.echoed);
        return echoed.stream().distinct().toList();
    }

    /** For generated classes: starts the definition of a command. */
    public static Builder builder(String name, int code, long applicationId) {
        return new Builder(name, code, applicationId);
    }

    boolean isCalled(String text) {
        return Stream.of(requestAbbreviation, name, name + "-Request").anyMatch(text::equalsIgnoreCase);
    }

    /** Returns the name without "-Request" or "-Answer". */
    public String name() {
        return name;
    }

    /** Returns the Command Code, which the request and the answer share. */
    public int code() {
        return code;
    }

    /** Returns the id of the application that defines the command. The base protocol has the id 0. */
    public long applicationId() {
        return applicationId;
    }

    /** Returns true if agents may relay, proxy or redirect the command (the P bit). */
    public boolean isProxiable() {
        return proxiable;
    }

    /** Returns how often the AVP may occur in the request: 0 if never, or {@link Integer#MAX_VALUE} if unlimited. */
    public int maxInRequest(AvpDefinition<?> avp) {
        return request.maxOf(avp);
    }

    /** Returns how often the AVP may occur in the answer: 0 if never, or {@link Integer#MAX_VALUE} if unlimited. */
    public int maxInAnswer(AvpDefinition<?> avp) {
        return answer.maxOf(avp);
    }

    /** Returns the Vendor-Id with which the command's application is advertised, or 0 for an IETF application. */
    public long vendorId() {
        return vendorId;
    }

    /** Returns true if the dictionary declares that the application is advertised in Acct-Application-Id. */
    public boolean isAccounting() {
        return accounting;
    }

    /** Returns false if the command was generated outside the standard dictionary, or a file defines its grammar. */
    public boolean isStandard() {
        return ownDictionary == null;
    }

    /** Returns the dictionary that defines the command's AVPs. */
    public Dictionary dictionary() {
        return ownDictionary == null ? Dictionary.standard() : ownDictionary;
    }

    /**
     * Returns a copy of this command that also knows the AVPs of the given dictionary. Pass it to {@link Request#as} so
     * that the answer to a request may contain those AVPs.
     */
    public Command with(Dictionary avps) {
        Builder copy = builder(name, code, applicationId)
                .vendor(vendorId)
                .request(requestAbbreviation, request)
                .answer(answerAbbreviation, answer);
        copy.accounting = accounting;
        copy.proxiable = proxiable;
        copy.echoed.addAll(echoedInAnswer);
        copy.sessionRules.addAll(sessionRules);
        return copy.build(avps);
    }

    /** Returns the AVPs that an answer copies from its request, in addition to Session-Id and Proxy-Info. */
    public List<AvpDefinition<?>> echoedAvps() {
        return echoedInAnswer;
    }

    /** Returns true if the dictionary declares a {@link SessionRole} for any request of this command. */
    public boolean declaresSession() {
        return !sessionRules.isEmpty();
    }

    /** Returns the role that the dictionary declares for this request. The first matching rule applies. */
    public SessionRole roleOf(Request request) {
        for (SessionRule rule : sessionRules) {
            if (rule.fits(request)) {
                return rule.role();
            }
        }
        return SessionRole.NONE;
    }

    @Override
    public String toString() {
        return name + " (" + code + ")";
    }

    /** Builds a {@link Command}. It is meant for generated classes. */
    public static final class Builder {
        private final String name;
        private final int code;
        private final long applicationId;
        private final List<AvpDefinition<?>> echoed = new ArrayList<>();
        private final List<SessionRule> sessionRules = new ArrayList<>();
        private long vendorId;
        private boolean accounting;
        private boolean proxiable;
        private String requestAbbreviation = "";
        private String answerAbbreviation = "";
        private Grammar request = new Grammar(true);
        private Grammar answer = request;
        private @Nullable Dictionary dictionary;

        private Builder(String name, int code, long applicationId) {
            this.name = name;
            this.code = code;
            this.applicationId = applicationId;
        }

        /** Sets {@link Command#vendorId}. */
        public Builder vendor(long id) {
            vendorId = id;
            return this;
        }

        /** Makes {@link Command#isAccounting} true. */
        public Builder accounting() {
            accounting = true;
            return this;
        }

        /** Makes {@link Command#isProxiable} true. */
        public Builder proxiable() {
            proxiable = true;
            return this;
        }

        /** Sets the abbreviation and the grammar of the request. */
        public Builder request(String abbreviation, Grammar grammar) {
            requestAbbreviation = abbreviation;
            request = grammar;
            return this;
        }

        /** Sets the abbreviation and the grammar of the answer. */
        public Builder answer(String abbreviation, Grammar grammar) {
            answerAbbreviation = abbreviation;
            answer = grammar;
            return this;
        }

        /** Makes answers copy this AVP from the request, in addition to the AVPs that both grammars require. */
        public Builder echo(AvpDefinition<?> avp) {
            echoed.add(avp);
            return this;
        }

        /** Gives every request this role. */
        public Builder session(SessionRole role) {
            sessionRules.add(new SessionRule(role, null));
            return this;
        }

        /** Gives this role to the requests that have this AVP with this value. */
        public Builder session(SessionRole role, Avp value) {
            sessionRules.add(new SessionRule(role, value));
            return this;
        }

        /** Builds the command. The given dictionary must define its AVPs. */
        public Command build(Dictionary avps) {
            dictionary = avps;
            return new Command(this);
        }

        /** A command of the standard dictionary, or one that a file only names. */
        Command build() {
            return new Command(this);
        }
    }
}
