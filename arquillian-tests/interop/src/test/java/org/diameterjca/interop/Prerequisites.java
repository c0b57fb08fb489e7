package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What a test needs of the machine. A lack skips the test, or fails it if DIAMETER_REQUIRE_ALL is set. */
public final class Prerequisites {
    private Prerequisites() {}

    public static void require(boolean met, String lack) {
        if (met) {
            return;
        }
        if (System.getenv("DIAMETER_REQUIRE_ALL") != null) {
            throw new AssertionError("DIAMETER_REQUIRE_ALL is set, but this test " + lack);
        }
        // The build sends System.out and System.err to a file, and this line is for the console.
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8).println("Skipped: this test " + lack);
        Assumptions.abort("This test " + lack);
    }

    public static void requirePackage(boolean installed, String debianPackage) {
        require(installed, "needs the Debian package " + debianPackage);
    }

    /** Returns the program's path. */
    public static String requireProgram(String name, String debianPackage) {
        Optional<Path> program = findProgram(name);
        requirePackage(program.isPresent(), debianPackage);
        return program.orElseThrow().toString();
    }

    static Optional<Path> findProgram(String name) {
        return Stream.concat(
                        Stream.of(System.getenv("PATH").split(File.pathSeparator)), Stream.of("/usr/sbin", "/sbin"))
                .map(directory -> Path.of(directory, name))
                .filter(Files::isExecutable)
                .findFirst();
    }
}
