package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.ResourceAdapter;
import jakarta.resource.spi.work.WorkManager;
import java.io.IOException;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import org.diameterjca.interop.Authority;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A server's threads outlive the adapter, and must not keep its classes. {@link RedeployLongIT} has a real server. */
@Tag("slow")
class UnloadingIT {
    private final Queue<String> askedTooLate = new ConcurrentLinkedQueue<>();

    @Test
    void aStoppedAdapterLeavesNoClassBehind() throws Exception {
        ThreadPoolExecutor threads = (ThreadPoolExecutor) Executors.newFixedThreadPool(32);
        threads.prestartAllCoreThreads();
        try {
            Reference<ClassLoader> loader = useAdapter(threads);
            await().until(() -> {
                System.gc();
                return loader.refersTo(null);
            });
            assertThat(askedTooLate).isEmpty();
        } finally {
            threads.shutdown();
        }
    }

    private Reference<ClassLoader> useAdapter(Executor threads) throws Exception {
        Authority authority = Authority.shared();
        int port = FreePorts.next();
        String settings = "originHost=aaa.example.com originRealm=example.com applications=1 acceptPeers=*"
                + " listen=tls://127.0.0.1:" + port + authority.settings("aaa")
                + " spoolFolder=" + Folders.create("spool")
                + " radiusListen=auth://127.0.0.1:" + FreePorts.udpPair()
                + " radiusClient.nas.address=127.0.0.1 radiusClient.nas.secret=a-secret-of-the-test"
                + " peer.absent.host=absent.example.org peer.absent.uri=aaas://127.0.0.1:" + FreePorts.next();
        try (URLClassLoader loader = new RarLoader()) {
            Class<?> type = loader.loadClass("org.diameterjca.connector.DiameterResourceAdapter");
            ResourceAdapter adapter = (ResourceAdapter) type.getConstructor().newInstance();
            type.getMethod("setSettings", String.class).invoke(adapter, settings);
            WorkManager work = stub(WorkManager.class, (self, scheduleWork, arguments) -> {
                threads.execute((Runnable) arguments[0]);
                return null;
            });
            adapter.start(stub(BootstrapContext.class, (self, getWorkManager, none) -> work));
            try (TestNas nas = new TestNas(StandardPlugins.settings()
                    .addInline("originHost=nas.example.net originRealm=example.net applications=1", "test")
                    .addInline(authority.settings("nas"), "test")
                    .parseForTool("aaas://127.0.0.1:" + port))) {
                assertThat(nas.resultOf(TestNas.logout("unknown"))).isEqualTo(5002);
            } finally {
                adapter.stop();
            }
            return new PhantomReference<>(loader, null);
        }
    }

    private static <T> T stub(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private static URL[] jars() throws IOException {
        Path folder = Folders.create("rar");
        List<URL> jars = new ArrayList<>();
        try (FileSystem rar = FileSystems.newFileSystem(Folders.PROJECT.resolve("adapter/rar/target/diameter-ra.rar"));
                DirectoryStream<Path> packed = Files.newDirectoryStream(rar.getPath("/"), "*.jar")) {
            for (Path jar : packed) {
                jars.add(Files.copy(jar, folder.resolve(jar.getFileName().toString()))
                        .toUri()
                        .toURL());
            }
        }
        return jars.toArray(URL[]::new);
    }

    /** Like a server's, it has no more classes once it is closed. */
    private final class RarLoader extends URLClassLoader {
        private volatile boolean closed;

        RarLoader() throws IOException {
            super(jars(), new ServerLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (closed) {
                askedTooLate.add(name);
            }
            return super.findClass(name);
        }

        @Override
        public void close() throws IOException {
            closed = true;
            super.close();
        }
    }

    /** Has the JDK and Jakarta EE, and none of the test's own copies of the adapter's classes. */
    private static final class ServerLoader extends ClassLoader {
        ServerLoader() {
            super(getPlatformClassLoader());
        }

        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            return name.startsWith("jakarta.") ? Class.forName(name) : super.findClass(name);
        }
    }
}
