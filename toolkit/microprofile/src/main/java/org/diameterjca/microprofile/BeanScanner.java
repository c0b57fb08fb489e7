package org.diameterjca.microprofile;

import jakarta.ejb.MessageDriven;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.annotation.HandlesTypes;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.diameterjca.api.DiameterListener;
import org.jspecify.annotations.Nullable;

/** Internal: records the application's message-driven beans, which the container reports when the web module starts. */
@HandlesTypes(DiameterListener.class)
public final class BeanScanner implements ServletContainerInitializer {
    private static final String ATTRIBUTE = BeanScanner.class.getName();

    @Override
    public void onStartup(@Nullable Set<Class<?>> listeners, ServletContext application) {
        application.setAttribute(
                ATTRIBUTE,
                Objects.requireNonNullElse(listeners, Set.<Class<?>>of()).stream()
                        .filter(type -> type.isAnnotationPresent(MessageDriven.class))
                        .map(Class::getName)
                        .toArray(String[]::new));
    }

    /** The names of their classes. */
    static List<String> beansOf(ServletContext application) {
        return application.getAttribute(ATTRIBUTE) instanceof String[] names ? List.of(names) : List.of();
    }
}
