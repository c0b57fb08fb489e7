package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;

/**
 * Gathers the names by which operators and their scripts know a built project, each as a kind, a space and the name.
 */
final class PublicNames {
    private static final List<String> ARCHIVES = List.of(
            "adapter/rar/target/diameter-ra.rar",
            "adapter/cli/target/diameter-cli.jar",
            "sample-ear/war/target/diameter-sample.war",
            "sample-ear/ear/target/diameter-sample.ear",
            "sample-ear/launcher/target/diameter-demo.jar");

    private final Set<String> names = new TreeSet<>();

    private PublicNames() {}

    static Set<String> of(Launched demo, long pid) throws Exception {
        PublicNames all = new PublicNames();
        all.addFiles();
        all.addAdapterProperties();
        all.addCommands();
        all.addJmx(pid);
        all.addMetrics(demo);
        return all.names;
    }

    private void add(String kind, String pattern, String text) {
        Pattern.compile(pattern).matcher(text).results().forEach(found -> names.add(kind + " " + found.group(1)));
    }

    private void addFiles() throws IOException {
        ARCHIVES.stream()
                .filter(path -> Files.exists(Folders.PROJECT.resolve(path)))
                .forEach(path -> names.add("file " + path));
        for (String part : List.of("api", "adapter", "sample-ear", "descriptors")) {
            try (Stream<Path> files = Files.walk(Folders.PROJECT.resolve(part))) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    addFile(Folders.PROJECT.relativize(file).toString(), file);
                }
            }
        }
    }

    private void addFile(String path, Path file) throws IOException {
        if (path.startsWith("descriptors/")) {
            names.add("file " + path);
        } else if (path.matches(".*/src/main/.*\\.java")) {
            String source = Files.readString(file);
            add("logger", "new Log\\(\"(\\w+)\"\\)", source);
            add("logger", "getLogger\\(\"org\\.diameterjca\\.(\\w+)\"\\)", source);
        } else if (path.endsWith("/pom.xml") && !path.matches(".*/(target|benchmarks)/.*")) {
            add("artifact", "</parent>\\s*<artifactId>([\\w-]+)", Files.readString(file));
        }
    }

    private void addAdapterProperties() throws IOException {
        try (FileSystem rar = FileSystems.newFileSystem(Folders.PROJECT.resolve(ARCHIVES.get(0)))) {
            String descriptor = Files.readString(rar.getPath("META-INF/ra.xml"));
            add("property", "<config-property-name>(\\w+)", descriptor);
            add("class", ">(org\\.diameterjca\\.[\\w.]+)<", descriptor);
        }
    }

    private void addCommands() throws Exception {
        String flag = "(?<![\\w-])(--[a-z][a-z-]+|-[a-zA-Z](?=, --))";
        add("demo", flag, helpOf(Launched.demo("--help")));
        String overview = helpOf(Launched.cli("--help"));
        for (MatchResult command :
                Pattern.compile("(?m)^  ([a-z]+)  ").matcher(overview).results().toList()) {
            add("command " + command.group(1), flag, helpOf(Launched.cli(command.group(1), "--help")));
        }
    }

    private static String helpOf(Launched program) throws Exception {
        try (program) {
            assertThat(program.exitCode()).isZero();
            return program.output();
        }
    }

    private void addJmx(long pid) throws Exception {
        try (Jmx jmx = new Jmx(pid)) {
            MBeanInfo info = jmx.infoOf("aaa.example.com");
            for (MBeanAttributeInfo attribute : info.getAttributes()) {
                names.add("jmx " + attribute.getName() + " " + attribute.getType());
                add(
                        "jmx " + attribute.getName(),
                        "itemName=(\\w+)",
                        String.valueOf(attribute.getDescriptor().getFieldValue("openType")));
            }
            for (MBeanOperationInfo operation : info.getOperations()) {
                names.add("jmx " + operation.getName()
                        + Stream.of(operation.getSignature())
                                .map(MBeanParameterInfo::getType)
                                .toList());
            }
        }
    }

    private void addMetrics(Launched demo) throws IOException {
        await().untilAsserted(() -> assertThat(demo.operate("GET", "/metrics").body())
                .contains("diameter_answers_total", "diameter_refused"));
        for (String line : demo.operate("GET", "/metrics")
                .body()
                .lines()
                .filter(each -> each.startsWith("diameter_"))
                .toList()) {
            add("metric " + line.split("[{ ]", 2)[0], "(\\w+)=\"", line);
            add("drop", "cause=\"(\\w+)", line);
        }
        add("health", "\"name\":\"(\\w+)", demo.operate("GET", "/health/ready").body());
        add(
                "status",
                "\"(\\w+)\":",
                demo.operate("GET", "/status").body().replaceAll("\"peers\":\\[.*?]", "\"peers\":[]"));
    }
}
