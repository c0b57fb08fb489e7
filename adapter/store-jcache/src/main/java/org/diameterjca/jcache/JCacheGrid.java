package org.diameterjca.jcache;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The only class that needs JCache, so that it is never loaded on a server without it. */
public final class JCacheGrid implements KeyValueStore {
    private static final int PAGE_SIZE = 1000;

    private final Supplier<CacheManager> manager;
    private final String name;
    private volatile @Nullable Cache<String, String> cache;
    private volatile @Nullable AsyncCache async;

    private JCacheGrid(Supplier<CacheManager> manager, String name) {
        this.manager = manager;
        this.name = name;
    }

    public static KeyValueStore of(CacheManager manager, String name) {
        return new JCacheGrid(() -> manager, name);
    }

    /** The name is looked up at the first use, and again if the cache closes: a server may start its grid late. */
    static KeyValueStore inJndi(String managerName, String name) {
        return new JCacheGrid(() -> lookUp(managerName), name);
    }

    @SuppressWarnings("BanJNDI") // the name is the administrator's, and ClusterConfig admits no remote one
    private static CacheManager lookUp(String jndiName) {
        try {
            if (InitialContext.<Object>doLookup(jndiName) instanceof CacheManager found) {
                return found;
            }
            throw new SessionStoreException(
                    "clusterCacheManager: " + jndiName + " is not a javax.cache.CacheManager", null);
        } catch (NamingException e) {
            throw new SessionStoreException(
                    "clusterCacheManager: JNDI has no " + jndiName + "; is the server's data grid on?", e);
        }
    }

    /** It is never created here: a provider's defaults may evict, as Hazelcast's do past 10,000 entries. */
    private Cache<String, String> cache() {
        Cache<String, String> open = cache;
        if (open == null || open.isClosed()) {
            open = manager.get().getCache(name);
            if (open == null) {
                throw new SessionStoreException(
                        "clusterCache: the grid has no cache " + name + "; declare it there, with no eviction", null);
            }
            async = AsyncCache.of(open);
            cache = open;
        }
        return open;
    }

    @Override
    public @Nullable String get(String key) {
        return cache().get(key);
    }

    @Override
    public Map<String, String> getAll(Set<String> keys) {
        return cache().getAll(keys);
    }

    @Override
    public boolean replace(String key, @Nullable String expected, @Nullable String next) {
        if (expected == null) {
            return next == null ? !cache().containsKey(key) : cache().putIfAbsent(key, next);
        }
        return next == null ? cache().remove(key, expected) : cache().replace(key, expected, next);
    }

    /** Opening the cache may block, so that is left to the other calls. */
    @Override
    public @Nullable Future<Boolean> startReplace(String key, @Nullable String expected, @Nullable String next) {
        Cache<String, String> open = cache;
        AsyncCache writes = async;
        return open == null || open.isClosed() || writes == null || (expected == null && next == null)
                ? null
                : writes.compareAndSet(key, expected, next);
    }

    @Override
    public void put(String key, @Nullable String value) {
        if (value == null) {
            cache().remove(key);
        } else {
            cache().put(key, value);
        }
    }

    @Override
    public Supplier<Map<String, String>> scan() {
        Iterator<Cache.Entry<String, String>> entries = cache().iterator();
        return () -> {
            Map<String, String> page = new HashMap<>();
            while (page.size() < PAGE_SIZE && entries.hasNext()) {
                // JCache gives null for an entry that has gone since hasNext.
                Cache.Entry<String, String> entry = entries.next();
                if (entry != null && entry.getValue() != null) {
                    page.put(entry.getKey(), entry.getValue());
                }
            }
            return page;
        };
    }
}
