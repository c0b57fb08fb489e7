package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.diameterjca.codegen.Generator;

/** A folder of dictionaries, with its generated classes compiled and loaded. */
final class GeneratedProject {
    final Path source;
    final Path output;
    private final Path classes;

    GeneratedProject(Path folder) throws IOException {
        source = Files.createDirectories(folder.resolve("diameter"));
        output = folder.resolve("generated");
        classes = Files.createDirectories(folder.resolve("classes"));
    }

    GeneratedProject with(String name, String text) throws IOException {
        Files.createDirectories(source.resolve(name).getParent());
        Files.writeString(source.resolve(name), text);
        return this;
    }

    int generate() throws IOException {
        return new Generator().write(source, "acme", output);
    }

    /** Compiles the classes, with every warning and the Javadoc checked, and runs these statements beside them. */
    void run(String statements) throws Exception {
        generate();
        Path check = Files.writeString(classes.resolve("Check.java"), """
            import static org.assertj.core.api.Assertions.*;
            import acme.*;
            import org.diameterjca.api.*;
            import org.diameterjca.api.value.*;
            public class Check implements Runnable { public Check() {} public void run() { %s } }
            """.formatted(statements));
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-Werror",
                "-Xlint:all,-path,-classfile",
                "-Xdoclint:all,-missing",
                "-d",
                classes.toString(),
                "-cp",
                System.getProperty("java.class.path"),
                check.toString()));
        try (Stream<Path> files = Files.walk(output)) {
            files.filter(Files::isRegularFile).forEach(file -> arguments.add(file.toString()));
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new)))
                .as(errors::toString)
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            ((Runnable) loader.loadClass("Check").getConstructor().newInstance()).run();
        }
    }
}
