package org.diameterjca.jdbc;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.ClusterSettings;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.Setting;
import org.jspecify.annotations.Nullable;

/** The setting of the durable session store. */
public final class JdbcPlugin implements Plugin {
    public static final Setting<String> DATA_SOURCE = Setting.of(
            "sessionDataSource",
            null,
            ClusterSettings::localName,
            "The JNDI name of a data source that keeps the sessions.");

    @Override
    public List<Class<?>> settings() {
        return List.of(JdbcPlugin.class);
    }

    /** A server may bind the name after the adapter has started, so it is looked up at each use until it is found. */
    public static Supplier<DataSource> inJndi(String name) {
        AtomicReference<@Nullable DataSource> found = new AtomicReference<>();
        return () -> Objects.requireNonNull(found.updateAndGet(known -> known != null ? known : lookUp(name)));
    }

    @SuppressWarnings("BanJNDI") // the name is the administrator's, and the setting admits no remote one
    private static DataSource lookUp(String name) {
        try {
            if (InitialContext.<Object>doLookup(name) instanceof DataSource source) {
                return source;
            }
            throw new SessionStoreException("sessionDataSource: " + name + " is not a javax.sql.DataSource", null);
        } catch (NamingException e) {
            throw new SessionStoreException("sessionDataSource: JNDI has no " + name, e);
        }
    }
}
