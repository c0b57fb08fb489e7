package org.diameterjca.codegen;

import java.io.IOException;
import java.util.Set;
import org.diameterjca.api.dictionary.DictionaryModel.CommandEntry;

/** The source of the typed requests, answers and groups. */
record TypedSource(Scope scope) {
    /** The header or the superclass gives these. */
    private static final Set<String> NO_GETTER =
            Set.of("Auth-Application-Id", "Acct-Application-Id", "Result-Code", "Experimental-Result");

    /** The protocol dictates these. */
    private static final Set<String> NO_REQUEST_SETTER =
            Set.of("Auth-Application-Id", "Acct-Application-Id", "Route-Record");

    private static final Set<String> NO_ANSWER_SETTER = Set.of(
            "Auth-Application-Id",
            "Acct-Application-Id",
            "Result-Code",
            "Experimental-Result",
            "Session-Id",
            "Proxy-Info",
            "Accounting-Record-Type",
            "Accounting-Record-Number");

    private static final String TO_SESSION = """

                    /** Addresses a session's client: sets Session-Id, Destination-Host and Destination-Realm. */
                    public Builder to(Session session) {
                        return set(%1$s.SESSION_ID, session.id())
                                .set(%1$s.DESTINATION_HOST, session.clientHost())
                                .set(%1$s.DESTINATION_REALM, session.clientRealm());
                    }
            """.formatted(Scope.STANDARD_AVPS);

    String request(CommandEntry command, String request, String answer) throws IOException {
        MemberSource members = new MemberSource(scope.members(command.request().grammar()));
        String definition = scope.isStandard()
                ? "Dictionary.standard().command(%d, %d).orElseThrow()"
                        .formatted(command.application().id(), command.code())
                : new DefinitionSource(scope).command(command);
        return """
                /** The %3$s-Request (%4$s): command %6$d of application %5$d.%7$s */
                public final class %1$s extends TypedRequest<%2$s> {
                    /** The definition of the command: its code, application and grammars. */
                    public static final Command COMMAND = %8$s;

                    private %1$s(Request request) {
                        super(request, COMMAND);
                    }

                    /** Returns a typed view. Throws {@link IllegalArgumentException} if the command code differs. */
                    public static %1$s from(Request request) {
                        return request instanceof %1$s typed ? typed : new %1$s(request);
                    }

                    /** Returns a builder. The adapter adds the origin, the identifiers and any missing Session-Id. */
                    public static Builder builder() {
                        return new Builder();
                    }

                    @Override
                    public %2$s.Builder answer(ResultCode result) {
                        return new %2$s.Builder(this, result);
                    }

                    @Override
                    public %2$s typedAnswer(Answer answer) {
                        return %2$s.from(answer);
                    }
                %9$s
                    /** Builds one {@link %1$s}. */
                    public static final class Builder extends Request.Builder {
                        private Builder() {
                            super(COMMAND);
                        }
                %10$s
                        @Override
                        public %1$s build() {
                            return from(super.build());
                        }
                    }
                }
                """.formatted(
                        request,
                        answer,
                        Names.javadoc(command.name()),
                        Names.javadoc(command.request().abbreviation()),
                        command.application().id(),
                        command.code(),
                        Names.remark(command.description()),
                        definition,
                        experimentalAnswer(command, answer) + members.getters(NO_GETTER),
                        members.setters(NO_REQUEST_SETTER)
                                + MemberSource.override("Builder applicationId(long id)", "applicationId(id)")
                                + (members.has("Destination-Host") ? TO_SESSION : ""));
    }

    private static String experimentalAnswer(CommandEntry command, String answer) {
        return command.application().vendorId() == 0 ? "" : """

                    /** Returns a builder for an answer with this Experimental-Result-Code of the vendor. */
                    public %1$s.Builder experimentalAnswer(long code) {
                        return new %1$s.Builder(this, %2$s.ExperimentalResult.builder()
                                .vendorId(COMMAND.vendorId())
                                .experimentalResultCode(code)
                                .build());
                    }
                """.formatted(answer, Scope.API);
    }

    String answer(CommandEntry command, String request, String answer) throws IOException {
        MemberSource members = new MemberSource(scope.members(command.answer().grammar()));
        String experimental = command.application().vendorId() == 0 ? "" : """

                        Builder(Request request, %s.ExperimentalResult result) {
                            super(request, result);
                        }
                """.formatted(Scope.API);
        return """
                /** The %3$s-Answer (%4$s). Create one with {@link %1$s#answer}. */
                public final class %2$s extends Answer {
                    private %2$s(Answer answer) {
                        super(answer, %1$s.COMMAND);
                    }

                    /** Returns a typed view. Throws {@link IllegalArgumentException} if the command code differs. */
                    public static %2$s from(Answer answer) {
                        return answer instanceof %2$s typed ? typed : new %2$s(answer);
                    }
                %5$s
                    /** Builds one {@link %2$s}. */
                    public static final class Builder extends Answer.Builder {
                        Builder(Request request, ResultCode result) {
                            super(request, result);
                        }
                %6$s
                        @Override
                        public %2$s build() {
                            return from(super.build());
                        }
                    }
                }
                """.formatted(
                        request,
                        answer,
                        Names.javadoc(command.name()),
                        Names.javadoc(command.answer().abbreviation()),
                        members.getters(NO_GETTER),
                        experimental + members.setters(NO_ANSWER_SETTER));
    }

    String group(JavaAvp avp) throws IOException {
        MemberSource members = new MemberSource(scope.members(avp.entry().members()));
        String dictionary = scope.isStandard() ? "" : """

                    @Override
                    protected Dictionary dictionary() {
                        return %s.%s.AVPS;
                    }
                """.formatted(scope.javaPackage(), scope.dictionaryClass());
        return """
                /** The value of the Grouped AVP %2$s.%3$s */
                public final class %1$s extends Group {
                    private %1$s(Group group) {
                        super(group);
                    }

                    /** Returns a typed view of a group. */
                    public static %1$s from(Group group) {
                        return new %1$s(group);
                    }

                    /** Returns an empty builder. */
                    public static Builder builder() {
                        return new Builder();
                    }
                %4$s
                    /** Builds one {@link %1$s}. */
                    public static final class Builder extends AvpBuilder {
                        private Builder() {}
                %5$s
                        /** Builds the group. It is validated later, as a part of the message that contains it. */
                        public %1$s build() {
                            return new %1$s(toGroup());
                        }
                    }
                }
                """.formatted(
                        avp.simpleType(),
                        Names.javadoc(avp.name()),
                        Names.remark(avp.entry().description()),
                        dictionary + members.getters(Set.of()),
                        members.setters(Set.of()));
    }
}
