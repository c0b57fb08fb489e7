package org.diameterjca.codegen;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.SourceVersion;
import org.diameterjca.api.dictionary.DictionaryModel.Rule;

/** The source of the getters and builder methods that a grammar's rules give. */
final class MemberSource {
    /** What the superclasses and the templates have, without parameters or with one that an AVP's value could be. */
    private static final List<String> RESERVED = List.of(
            "answer",
            "applicationId",
            "asByteBuffer",
            "asError",
            "asRetransmitted",
            "avps",
            "build",
            "builder",
            "clone",
            "command",
            "commandCode",
            "dictionary",
            "encode",
            "endToEndId",
            "equals",
            "experimentalAnswer",
            "finalize",
            "from",
            "getClass",
            "hashCode",
            "hopByHopId",
            "isError",
            "isProxiable",
            "isRetransmitted",
            "isSuccess",
            "length",
            "notify",
            "notifyAll",
            "resultNumber",
            "signatures",
            "to",
            "toGroup",
            "toString",
            "wait",
            "yield");

    /** A member with the names of its methods. */
    private record Accessors(JavaAvp avp, Rule rule, String getter, String setter) {}

    private final List<Accessors> members = new ArrayList<>();

    MemberSource(List<Scope.Member> all) {
        Set<String> taken = new HashSet<>(RESERVED);
        for (Scope.Member member : all) {
            if (member.rule().max() > 0) {
                String type = Names.type(member.avp().name());
                boolean repeats = member.rule().max() > 1;
                String plain = repeats ? Names.plural(Names.method(type)) : Names.method(type);
                String getter = Names.unique(taken, SourceVersion.isKeyword(plain) ? plain + "Value" : plain, "Value");
                members.add(new Accessors(
                        member.avp(),
                        member.rule(),
                        getter,
                        repeats ? Names.unique(taken, "add" + type, "Value") : getter));
            }
        }
    }

    private List<Accessors> without(Set<String> standardNames) {
        return members.stream()
                .filter(member -> !(member.avp().isStandard()
                        && standardNames.contains(member.avp().name())))
                .toList();
    }

    boolean has(String standardName) {
        return without(Set.of(standardName)).size() < members.size();
    }

    String getters(Set<String> without) {
        return Names.join(without(without), MemberSource::getter, "");
    }

    /** The builder's methods: one for each rule, and the inherited ones with the narrower return type. */
    String setters(Set<String> without) {
        return Names.join(without(without), MemberSource::setter, "")
                + override("Builder add(Avp avp)", "add(avp)")
                + override("Builder set(Avp avp)", "set(avp)")
                + override("<T> Builder add(AvpDefinition<T> definition, T value)", "add(definition, value)")
                + override("<T> Builder set(AvpDefinition<T> definition, T value)", "set(definition, value)")
                + override("Builder remove(AvpDefinition<?> definition)", "remove(definition)");
    }

    static String override(String signature, String call) {
        return """

                        @Override
                        public %s {
                            super.%s;
                            return this;
                        }
                """.formatted(signature, call);
    }

    private static String getter(Accessors member) {
        JavaAvp avp = member.avp();
        String name = Names.javadoc(avp.name());
        if (member.rule().max() > 1) {
            return getter(member, "Returns all " + name + " values, in order", "List<" + avp.boxed() + ">", "getAll");
        }
        return member.rule().min() == 0
                ? getter(
                        member,
                        "Returns " + name + ", or empty if it is absent",
                        "Optional<" + avp.boxed() + ">",
                        "find")
                : getter(
                        member,
                        "Returns the required " + name
                                + ". Throws {@link java.util.NoSuchElementException} if it is absent",
                        avp.plain(),
                        "get");
    }

    private static String getter(Accessors member, String comment, String type, String call) {
        return """

                    /** %s.%s */
                    public %s %s() {
                        return %s(%s);
                    }
                """.formatted(
                        comment,
                        Names.remark(member.avp().entry().description()),
                        type,
                        member.getter(),
                        call,
                        member.avp().constant());
    }

    private static String setter(Accessors member) {
        String type = member.avp().plain();
        String setter = setter(member, type, "value", "");
        return type.equals("byte[]")
                ? setter + setter(member, "String", "value.getBytes(StandardCharsets.UTF_8)", ", encoded as UTF-8")
                : setter;
    }

    private static String setter(Accessors member, String type, String value, String remark) {
        boolean repeats = member.rule().max() > 1;
        return """

                        /** %s %s%s.%s */
                        public Builder %s(%s value) {
                            return %s(%s, %s);
                        }
                """.formatted(
                        repeats ? "Adds one" : "Sets",
                        Names.javadoc(member.avp().name()),
                        remark,
                        Names.remark(member.avp().entry().description()),
                        member.setter(),
                        type,
                        repeats ? "add" : "set",
                        member.avp().constant(),
                        value);
    }
}
