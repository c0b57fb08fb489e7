package org.diameterjca.codegen;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A generated class. Its templates name the API's classes plainly, and other classes in full; both become imports. */
record SourceFile(String qualifiedName, String body) {
    static final String HEAD = "// Generated from a Diameter dictionary. Do not edit.\n";

    private static final List<String> IMPORTED = Stream.concat(
                    Stream.of(
                                    "Answer",
                                    "Avp",
                                    "AvpBuilder",
                                    "AvpDefinition",
                                    "AvpType",
                                    "Command",
                                    "Dictionary",
                                    "Grammar",
                                    "Group",
                                    "Request",
                                    "Session",
                                    "SessionRole",
                                    "TypedRequest",
                                    "value.Enumerated",
                                    "value.ResultCode")
                            .map(name -> Scope.API + "." + name),
                    Stream.of(
                            "java.nio.charset.StandardCharsets",
                            "java.util.ArrayList",
                            "java.util.List",
                            "java.util.Optional"))
            .toList();

    /** No generated class may have one of these names. */
    static final List<String> RESERVED_TYPES = Stream.concat(
                    IMPORTED.stream().map(SourceFile::simpleName),
                    Stream.of(
                            "Builder",
                            "Double",
                            "Float",
                            "Integer",
                            "Long",
                            "Object",
                            "Override",
                            "String",
                            "SuppressWarnings",
                            "IllegalArgumentException",
                            "T"))
            .toList();

    /** Comments and literals are matched so that they are left alone. */
    private static final Pattern NAME =
            Pattern.compile("(?s)/\\*.*?\\*/|\"(?:[^\"\\\\]++|\\\\.)*+\"|(?<![\\w.])((?:[a-z_]\\w*+\\.)*+[A-Z]\\w*+)");

    static String simpleName(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    private static String packageOf(String name) {
        return name.substring(0, name.lastIndexOf('.'));
    }

    Path relativePath() {
        return Path.of(qualifiedName.replace('.', '/') + ".java");
    }

    String text() {
        Map<String, String> bySimpleName = new HashMap<>(Map.of(simpleName(qualifiedName), qualifiedName));
        IMPORTED.forEach(name -> bySimpleName.put(simpleName(name), name));
        Set<String> imports = new TreeSet<>();
        String plain = NAME.matcher(body).replaceAll(match -> {
            String name = match.group(1);
            String owner = name == null
                    ? null
                    : name.contains(".")
                            ? bySimpleName.computeIfAbsent(simpleName(name), first -> name)
                            : bySimpleName.get(name);
            if (name == null || owner == null || (name.contains(".") && !owner.equals(name))) {
                return Matcher.quoteReplacement(match.group());
            }
            if (!packageOf(owner).equals(packageOf(qualifiedName))) {
                imports.add("import " + owner + ";\n");
            }
            return simpleName(name);
        });
        return HEAD + "package " + packageOf(qualifiedName) + ";\n\n" + String.join("", imports) + "\n" + plain;
    }
}
