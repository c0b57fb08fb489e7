package org.diameterjca.connector;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.runtime.ObjectMethods;
import java.util.List;
import org.diameterjca.core.support.Log;

/**
 * JDK 17 caches the types of the last record whose {@code equals}, {@code hashCode} or {@code toString} it linked, and
 * with them their class loader (JDK-8078641). Linking those methods for a class of the JDK's takes their place.
 */
final class JdkRecordCacheCleaner {
    private static final Log LOG = new Log("connector");

    private JdkRecordCacheCleaner() {}

    static void release() {
        if (Runtime.version().feature() > 17) {
            return;
        }
        try {
            MethodHandles.Lookup lookup = MethodHandles.publicLookup();
            MethodHandle component = lookup.findVirtual(String.class, "strip", MethodType.methodType(String.class));
            for (String method : List.of("equals", "hashCode", "toString")) {
                ObjectMethods.bootstrap(lookup, method, MethodHandle.class, String.class, "strip", component);
            }
        } catch (Throwable e) { // which is what bootstrap declares
            LOG.warning("The JDK may keep this adapter's classes until another record is used", e);
        }
    }
}
