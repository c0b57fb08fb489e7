package org.diameterjca.servers;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.type;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.name;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.diameterjca.core.Node;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The directions in docs/design/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .importPaths(Stream.of(
                            "api",
                            "adapter/core",
                            "adapter/applications",
                            "adapter/radius",
                            "adapter/draft14",
                            "adapter/e2e-security",
                            "adapter/store-jcache",
                            "adapter/store-jdbc",
                            "adapter/runtime",
                            "adapter/connector",
                            "adapter/cli",
                            "toolkit/embedded",
                            "toolkit/testkit",
                            "toolkit/microprofile",
                            "toolkit/auth",
                            "sample-ear/users",
                            "sample-ear/ejb",
                            "sample-ear/war",
                            "sample-ear/launcher")
                    .map(module -> Path.of("../..", module, "target/classes"))
                    .toList());

    @ParameterizedTest
    @CsvSource({
        "api, api",
        "core, api core",
        "applications, api core applications",
        "radius, api core applications radius",
        "draft14, api core applications draft14",
        "e2e, api core applications e2e",
        "jcache, api core jcache",
        "jdbc, api core jdbc",
        "runtime, api core applications radius draft14 e2e jcache jdbc runtime",
        "connector, api core runtime connector",
        "embedded, api core runtime embedded",
        "microprofile, api microprofile",
        "testkit, api core runtime radius embedded testkit",
        "cli, api core runtime embedded radius e2e cli auth sample.users",
        "auth, api auth",
        "sample, api auth sample",
        "demo, api core runtime embedded radius draft14 demo auth sample.users"
    })
    void aPartUsesOnlyThoseBelowIt(String part, String allowed) {
        String[] packages = Stream.of(allowed.split(" "))
                .map(name -> "org.diameterjca." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("org.diameterjca." + part + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("org.diameterjca..").and(resideOutsideOfPackages(packages)))
                .check(CLASSES);
    }

    @Test
    void theApiNeedsOnlyTheJdkAndOnlyTheConnectorAContainer() {
        noClasses()
                .that()
                .resideInAPackage("org.diameterjca.api..")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages(
                        "java..", "javax.xml..", "org.xml.sax..", "org.diameterjca.api..", "org.jspecify..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "org.diameterjca.connector..",
                        "org.diameterjca.microprofile..",
                        "org.diameterjca.sample..",
                        "org.diameterjca.demo..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jakarta..")
                .check(CLASSES);
    }

    @Test
    void theCoreNamesNoApplicationOfTheApi() {
        noClasses()
                .that()
                .resideInAPackage("org.diameterjca.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.diameterjca.api.nasreq..", "org.diameterjca.api.eap..")
                .check(CLASSES);
    }

    @Test
    void onlyTheRuntimeAssemblesANode() {
        noClasses()
                .that()
                .resideOutsideOfPackage("org.diameterjca.runtime")
                .should()
                .callMethodWhere(target(owner(type(Node.class))).and(target(name("create"))))
                .check(CLASSES);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.diameterjca.(**)").should().beFreeOfCycles().check(CLASSES);
    }
}
