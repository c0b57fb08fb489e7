package org.diameterjca.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pair of request and answer in one application, such as NASREQ's AA. */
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

    /** The vendor that its application is advertised with, or 0 for the IETF. */
    public long vendorId() {
        return vendorId;
    }

    /** Whether its dictionary says that its application is advertised in Acct-Application-Id. */
    public boolean isAccounting() {
        return accounting;
    }

    /** False for a command that is generated outside the standard dictionary, or has its grammar from a file. */
    public boolean isStandard() {
        return ownDictionary == null;
    }

    /** The dictionary that has its AVPs. */
    public Dictionary dictionary() {
        return ownDictionary == null ? Dictionary.standard() : ownDictionary;
    }

    /** This command with the AVPs of that dictionary too, for {@link Request#as}. Its answers may then have them. */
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

    /** The AVPs that its answers repeat from their request, besides Session-Id and Proxy-Info. */
    public List<AvpDefinition<?>> echoedAvps() {
        return echoedInAnswer;
    }

    /** Whether its dictionary declares any {@link SessionRole} for its requests. */
    public boolean declaresSession() {
        return !sessionRules.isEmpty();
    }

    /** What its dictionary declares that this request does to its session. The first rule that fits counts. */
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

    /** Defines a {@link Command}. Generated classes call it. */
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

        /** Has answers repeat this AVP, besides those that both grammars require. */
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

        /** The command, whose AVPs are in that dictionary. */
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
