package org.diameterjca.runtime.embedded;

import java.lang.reflect.Method;
import org.diameterjca.runtime.dispatch.Endpoint;
import org.jspecify.annotations.Nullable;

/** The endpoint of a plain object. All workers share the object, and a call has no transaction. */
record ObjectEndpoint(Object bean) implements Endpoint, Endpoint.Factory {
    @Override
    public Class<?> beanClass() {
        return bean.getClass();
    }

    @Override
    public Endpoint newEndpoint() {
        return this;
    }

    @Override
    @SuppressWarnings("deprecation") // canAccess would check the caller on every call
    public @Nullable Object call(Method method, Endpoint.Outcome outcome, @Nullable Object... arguments)
            throws ReflectiveOperationException {
        if (!method.isAccessible()) {
            method.trySetAccessible(); // the method is public, but its class need not be
        }
        outcome.markReachedBean();
        return method.invoke(bean, arguments);
    }

    @Override
    public void release() {}
}
