package org.diameterjca.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;

/**
 * What a server's JVM holds after a full collection. It needs Linux.
 *
 * @param descriptors its open files, sockets and selectors
 * @param adapters the class loaders that have the adapter's classes
 * @param applications those that have the sample's
 * @param spoolDrivers those that have SQLite's
 */
record Footprint(
        long heapKiB,
        long residentKiB,
        long directKiB,
        int threads,
        long descriptors,
        long adapters,
        long applications,
        long spoolDrivers) {

    static Footprint of(long pid, Jmx jmx) throws IOException, JMException {
        Path process = Path.of("/proc", Long.toString(pid));
        long heap = number("Total +\\d+ +(\\d+)", jmx.diagnose("gcClassHistogram"));
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            return new Footprint(
                    heap / 1024,
                    number("VmRSS:\\s+(\\d+)", Files.readString(process.resolve("status"))),
                    (Long) jmx.ofJvm("java.nio:type=BufferPool,name=direct", "MemoryUsed") / 1024,
                    (Integer) jmx.ofJvm("java.lang:type=Threading", "ThreadCount"),
                    descriptors.count(),
                    copies(jmx, "org.diameterjca.core.Node"),
                    copies(jmx, "org.diameterjca.sample.ejb.LoginBean"),
                    copies(jmx, "org.sqlite.core.NativeDB"));
        }
    }

    private static long copies(Jmx jmx, String type) throws IOException, JMException {
        return jmx.diagnose("vmClassHierarchy", type)
                .lines()
                .filter(line -> line.contains(type + "/"))
                .count();
    }

    private static long number(String pattern, String text) throws IOException {
        Matcher found = Pattern.compile(pattern).matcher(text);
        if (!found.find()) {
            throw new IOException("No " + pattern + " in " + text);
        }
        return Long.parseLong(found.group(1));
    }
}
