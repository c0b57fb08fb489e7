package org.diameterjca.e2e.keys;

import com.github.benmanes.caffeine.cache.Cache;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.diameterjca.api.OverloadException;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.support.Caches;

/** Fetches certificates from the allowed URLs (draft section 4.5.2), on threads that do nothing else meanwhile. */
public final class CertificateDownloader {
    private static final int MAX_AT_ONCE = 4;
    private static final int MAX_WAITING = 1000;
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    /** A result is kept this long, a failure too, so that requests can't be turned into as many downloads. */
    private static final Duration KEPT = Duration.ofSeconds(10);

    /** Nothing that could lead out of the prefix: no dots alone, escapes, queries or backslashes. */
    private static final Pattern PLAIN_PATH = Pattern.compile("(?!.*\\.\\.)[\\w~-][\\w~./-]{0,255}");

    private final List<String> prefixes;
    private final Executor threads;
    private final Cache<String, CompletableFuture<byte[]>> recent;
    private final Semaphore places = new Semaphore(MAX_AT_ONCE);
    private final Semaphore waiting = new Semaphore(MAX_WAITING);

    public CertificateDownloader(List<String> prefixes, Executor threads, LongSupplier nanoTime) {
        this.prefixes = prefixes;
        this.threads = threads;
        this.recent = Caches.expiring(nanoTime, 256, result -> KEPT);
    }

    /** The result fails with an {@link IOException} or an {@link OverloadException}. */
    public CompletableFuture<byte[]> fetch(String url) {
        if (prefixes.stream()
                .noneMatch(prefix -> url.startsWith(prefix)
                        && PLAIN_PATH.matcher(url.substring(prefix.length())).matches())) {
            return CompletableFuture.failedFuture(
                    new IOException("its certificate's URL is not within secureAllowedUrls"));
        }
        if (!waiting.tryAcquire()) {
            return CompletableFuture.failedFuture(
                    new OverloadException("Too many messages are waiting for certificates"));
        }
        CompletableFuture<byte[]> fresh = new CompletableFuture<>();
        CompletableFuture<byte[]> earlier = recent.asMap().putIfAbsent(url, fresh);
        if (earlier == null && !starts(url, fresh)) {
            recent.invalidate(url);
            fresh.completeExceptionally(new OverloadException("Too many certificates are being fetched"));
        }
        return (earlier == null ? fresh : earlier).whenComplete((octets, failure) -> waiting.release());
    }

    private boolean starts(String url, CompletableFuture<byte[]> result) {
        if (!places.tryAcquire()) {
            return false;
        }
        try {
            threads.execute(() -> {
                try {
                    result.complete(get(url));
                } catch (IOException | RuntimeException e) {
                    result.completeExceptionally(new IOException(url + " can't be fetched: " + e.getMessage(), e));
                } finally {
                    places.release();
                }
            });
            return true;
        } catch (RejectedExecutionException stopped) {
            places.release();
            return false;
        }
    }

    /** The JDK's newer client would start threads of its own. */
    private static byte[] get(String url) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setInstanceFollowRedirects(false);
        connection.setUseCaches(false);
        connection.setRequestProperty("Connection", "close");
        connection.setConnectTimeout((int) PATIENCE.toMillis());
        connection.setReadTimeout((int) PATIENCE.toMillis());
        try {
            if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IOException("the status is " + connection.getResponseCode());
            }
            InputStream body = connection.getInputStream();
            byte[] octets = new byte[PublicKeyDirectory.MAX_OCTETS + 1];
            int length = 0;
            for (int count = 0; count >= 0; count = body.read(octets, length, octets.length - length)) {
                length += count;
                if (length > PublicKeyDirectory.MAX_OCTETS || System.nanoTime() - deadline > 0) {
                    throw new IOException(
                            "it is longer than 32 KiB, or takes more than " + ValueParsers.format(PATIENCE));
                }
            }
            return Arrays.copyOf(octets, length);
        } finally {
            connection.disconnect();
        }
    }
}
