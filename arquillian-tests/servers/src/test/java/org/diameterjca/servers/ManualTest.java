package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.config.Setting;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.sample.users.UsersFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary.Failure;

/** What the README and docs/ show is compiled or parsed, and the reference is complete. */
class ManualTest {
    private static final Path PROJECT = Path.of("../..");
    private static final Pattern LINK = Pattern.compile("]\\(([^)#]*)(?:#([^)]+))?\\)");
    private static final String IMPORTS = Stream.of(
                    "static org.junit.jupiter.api.Assertions",
                    "org.junit.jupiter.api",
                    "org.diameterjca.api.testing",
                    "org.diameterjca.embedded",
                    "org.diameterjca.testkit",
                    "java.io",
                    "java.nio.file",
                    "jakarta.annotation",
                    "jakarta.ejb",
                    "java.nio.file",
                    "java.sql",
                    "javax.sql",
                    "org.diameterjca.api.eap",
                    "org.diameterjca.auth",
                    "org.diameterjca.auth.credential",
                    "java.time",
                    "java.util",
                    "java.util.concurrent",
                    "org.diameterjca.api",
                    "org.diameterjca.api.creditcontrol",
                    "org.diameterjca.api.nasreq",
                    "org.diameterjca.api.status",
                    "org.diameterjca.api.value")
            .map(name -> "import " + name + ".*; ")
            .collect(Collectors.joining("", "import org.diameterjca.api.Dictionary; ", ""));

    @TempDir
    Path folder;

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(PROJECT.resolve("docs"))) {
            return Stream.concat(docs, Stream.of(PROJECT.resolve("README.md")))
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    private static String textOf(Path... pages) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path page : pages) {
            text.append(Files.readString(page));
        }
        return text.toString();
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return textOf(page)
                .lines()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    private static List<String> blocks(String language, Path... pages) throws IOException {
        List<String> blocks = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(textOf(pages))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks).isNotEmpty();
        return blocks;
    }

    @Test
    void theJavaCompilesAndItsUnitTestsPass() throws Exception {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", folder.toString(), "-cp", System.getProperty("java.class.path")));
        // The other pages show the files of an example, which .ci/examples compiles and tests.
        Path[] pages =
                pages().stream().filter(page -> !Recipe.showsAnExample(page)).toArray(Path[]::new);
        for (String block : blocks("java", pages)) {
            String name = block.replaceFirst("(?s).*?public class (\\w+).*", "$1");
            String source = block.startsWith("package ") ? block : IMPORTS + block;
            arguments.add(Files.writeString(folder.resolve(name + ".java"), source, StandardOpenOption.CREATE_NEW)
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new)))
                .as(errors::toString)
                .isZero();

        try (URLClassLoader compiled =
                new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            SummaryGeneratingListener results = new SummaryGeneratingListener();
            LauncherFactory.create()
                    .execute(
                            LauncherDiscoveryRequestBuilder.request()
                                    .selectors(
                                            DiscoverySelectors.selectClass(compiled.loadClass("TwoStepTest")),
                                            DiscoverySelectors.selectClass(compiled.loadClass("LoginTest")),
                                            DiscoverySelectors.selectClass(compiled.loadClass("RoamingTest")))
                                    .build(),
                            results);
            assertThat(results.getSummary().getFailures())
                    .extracting(Failure::getException)
                    .isEmpty();
            assertThat(results.getSummary().getTestsSucceededCount()).isEqualTo(5);
        }
    }

    @Test
    void theCreditControlBeanIsTheOneThatRunsInTheServers() throws IOException {
        assertThat(Path.of("src/test/java/org/diameterjca/servers/beans/OnlineCharging.java"))
                .content()
                .endsWith(blocks("java", PROJECT.resolve("docs/reference/dictionaries.md"))
                        .get(0));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "how-to/cluster.md",
                "reference/configuration.md",
                "reference/draft14.md",
                "reference/radius.md",
                "reference/secure-proxying.md"
            })
    void theSettingsAreValid(String page) throws Exception {
        for (String block : blocks("properties", PROJECT.resolve("docs").resolve(page))) {
            assertThat(StandardPlugins.settings()
                            .addFile(Files.writeString(folder.resolve("node.properties"), block))
                            .parse()
                            .originHost())
                    .isNotEmpty();
        }
    }

    @Test
    void thePeapBeanIsTheOneThatASupplicantMeetsAndIsUnder25Lines() throws IOException {
        String bean =
                blocks("java", PROJECT.resolve("docs/reference/logins.md")).get(0);

        assertThat(Path.of("src/test/java/org/diameterjca/servers/WirelessLogin.java"))
                .content()
                .endsWith(bean);
        assertThat(bean.lines()).hasSizeLessThan(25);
    }

    @Test
    void theDictionaryLoads() throws IOException {
        Path file = Files.writeString(
                folder.resolve("acme.xml"),
                blocks("xml", PROJECT.resolve("docs/reference/dictionaries.md")).get(1));
        assertThat(Dictionary.standard()
                        .withFile(file)
                        .avp("Acme-Plan")
                        .orElseThrow()
                        .parse("GOLD")
                        .data())
                .containsExactly(0, 0, 0, 1);
    }

    @Test
    void theDictionaryInOurOwnFormatLoadsAndThePluginIsTheExamples() throws IOException {
        Path page = PROJECT.resolve("docs/reference/dictionaries.md");
        Path file = Files.writeString(
                folder.resolve("acme.dict"), blocks("dictionary", page).get(0));
        assertThat(Dictionary.standard()
                        .withFile(file)
                        .command("PQR")
                        .orElseThrow()
                        .vendorId())
                .isEqualTo(32473);
        assertThat(PROJECT.resolve("examples/gx/pom.xml"))
                .content()
                .containsIgnoringWhitespaces(blocks("xml", page).get(0));
    }

    @Test
    void thePrepaidBeanIsShortAndIsTheOneThatServesErlang() throws IOException {
        String bean = blocks("java", PROJECT.resolve("docs/reference/credit-control.md"))
                .get(0);
        assertThat(Path.of("../interop/src/test/java/org/diameterjca/interop/Prepaid.java"))
                .content()
                .endsWith(bean);
        assertThat(bean.lines()).hasSizeLessThan(40);
    }

    @Test
    void theUsersFileIsSupported() throws Exception {
        for (String block : blocks("users", PROJECT.resolve("docs/reference/sample.md"))) {
            assertThat(UsersFile.read(Files.writeString(folder.resolve("users"), block))
                            .warnings())
                    .isEmpty();
        }
    }

    static List<Setting<?>> settings() {
        return Setting.declaredBy(StandardPlugins.ALL);
    }

    /** Several settings may share a row. Short defaults stand as they are written, and lists of AVPs in prose. */
    @ParameterizedTest
    @MethodSource("settings")
    void eachSettingHasARowWithItsDefault(Setting<?> setting) throws IOException {
        String value = Objects.requireNonNullElse(setting.defaultValue(), "");
        String row = "(?m)^\\| [^|]*`" + Pattern.quote(setting.key()) + "`[^|]* \\|"
                + (value.isEmpty() || value.contains(" ") ? "" : " `" + Pattern.quote(value) + "` \\|");
        assertThat(Pattern.compile(row)
                        .matcher(textOf(pages().toArray(Path[]::new)))
                        .find())
                .as(row)
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("settings")
    void theTableOfReloadingHasJustTheSettingsThatReload(Setting<?> setting) throws IOException {
        String table =
                textOf(PROJECT.resolve("docs/reference/configuration.md")).split("## Reloading")[1];
        boolean listed = table.lines()
                .filter(line -> line.startsWith("|"))
                .flatMap(line -> Pattern.compile("`([^`]+)`")
                        .matcher(line.split("\\|")[1])
                        .results())
                .anyMatch(name -> setting.key().matches(name.group(1).replace("*", ".*")));
        assertThat(listed).as(setting.key()).isEqualTo(setting.has(Setting.Trait.RELOADS));
    }

    @Test
    void everyLinkLeadsToItsPlaceAndTheReadmeListsEveryPage() throws IOException {
        for (Path page : pages()) {
            for (MatchResult link : LINK.matcher(textOf(page)).results().toList()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).exists();
                if (link.group(2) != null) {
                    assertThat(anchorsOf(target)).as(page + ": " + link.group()).contains(link.group(2));
                }
            }
            if (!page.endsWith("README.md")) {
                assertThat(textOf(PROJECT.resolve("README.md"))).contains("(" + PROJECT.relativize(page) + ")");
            }
        }
    }
}
