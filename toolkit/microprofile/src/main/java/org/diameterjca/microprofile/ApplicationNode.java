package org.diameterjca.microprofile;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.diameterjca.api.monitoring.Monitoring;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/** Internal: finds the node that serves this application, and the beans that it should have. It is thread-safe. */
@ApplicationScoped
public class ApplicationNode {
    private volatile @Nullable ServletContext application;
    private volatile Optional<String> originHost = Optional.empty();
    private volatile List<String> namedBeans = List.of();

    void start(@Observes StartListener.Started started) {
        originHost = setting("diameter.originHost");
        namedBeans = setting("diameter.expectedBeans").stream()
                .flatMap(Pattern.compile("[\\s,]+")::splitAsStream)
                .filter(name -> !name.isEmpty())
                .toList();
        application = started.application();
    }

    static Optional<String> setting(String name) {
        Optional<String> value;
        try {
            value = ConfigProvider.getConfig().getOptionalValue(name, String.class);
        } catch (NoClassDefFoundError | IllegalStateException noMicroProfileConfig) {
            value = Optional.ofNullable(System.getProperty(name));
        }
        return value.map(String::strip).filter(text -> !text.isEmpty());
    }

    NodeView view() {
        ServletContext context = application;
        if (context == null) {
            return new NodeView(Optional.empty(), List.of());
        }
        return NodeView.of(
                Monitoring.nodes(),
                originHost,
                namedBeans.isEmpty() ? BeanScanner.beansOf(context) : namedBeans,
                bean -> context.getClassLoader().getResource(bean.replace('.', '/') + ".class") != null);
    }
}
