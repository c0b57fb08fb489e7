package org.diameterjca.applications.accounting;

import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads from a jar that is itself a resource, and sees only the JDK besides. A {@code URLClassLoader} would need a copy
 * on disk, which the JDK's cache of jars would keep open after the adapter is undeployed.
 */
final class NestedJarClassLoader extends ClassLoader {
    private final String jar;
    private final Set<String> names = new HashSet<>();
    private final Map<String, byte[]> classes = new HashMap<>();

    /** The jar lies beside this class. */
    NestedJarClassLoader(String jar) throws IOException {
        super(getPlatformClassLoader());
        this.jar = jar;
        try (ZipInputStream zip = open()) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                names.add(entry.getName());
                if (entry.getName().endsWith(".class")) {
                    classes.put(entry.getName(), zip.readAllBytes());
                }
            }
        }
    }

    private ZipInputStream open() {
        return new ZipInputStream(Objects.requireNonNull(NestedJarClassLoader.class.getResourceAsStream(jar), jar));
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        byte[] code = classes.get(name.replace('.', '/') + ".class");
        if (code == null) {
            throw new ClassNotFoundException(name);
        }
        return defineClass(name, code, 0, code.length);
    }

    @Override
    @SuppressWarnings("deprecation") // URL.of needs JDK 20
    protected @Nullable URL findResource(String name) {
        try {
            return names.contains(name) ? new URL("packed", null, -1, name, new Entries()) : null;
        } catch (MalformedURLException e) {
            throw new IllegalStateException(e);
        }
    }

    /** They are large, and read once. */
    private byte[] readResource(String name) throws IOException {
        try (ZipInputStream zip = open()) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.getName().equals(name)) {
                    return zip.readAllBytes();
                }
            }
        }
        throw new FileNotFoundException(name + " is not in " + jar);
    }

    private final class Entries extends URLStreamHandler {
        @Override
        protected URLConnection openConnection(URL entry) {
            return new URLConnection(entry) {
                @Override
                public void connect() {}

                @Override
                public InputStream getInputStream() throws IOException {
                    return new ByteArrayInputStream(readResource(entry.getPath()));
                }
            };
        }
    }
}
