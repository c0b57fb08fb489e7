package org.diameterjca.connector.codegen;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.diameterjca.core.config.Setting;
import org.diameterjca.runtime.StandardPlugins;

/**
 * Writes what Jakarta Connectors needs for each setting: {@code accessors FOLDER} writes the JavaBean's source, and
 * {@code descriptor TEMPLATE FILE} writes {@code ra.xml}.
 */
public final class ConnectorGenerator {
    private static final String MARK = "    <!-- SETTINGS -->\n";

    private ConnectorGenerator() {}

    public static void main(String[] arguments) throws IOException {
        if (arguments[0].equals("accessors")) {
            write(Path.of(arguments[1], "org/diameterjca/connector/AdapterProperties.java"), """
                    package org.diameterjca.connector;

                    import org.jspecify.annotations.Nullable;

                    /** The connector properties, generated from the declarations of the settings. */
                    public abstract class AdapterProperties extends PropertyValues {%s}
                    """.formatted(
                            forEachSetting(ConnectorGenerator::accessors)));
        } else {
            String template = Files.readString(Path.of(arguments[1])).replace("\r\n", "\n");
            write(Path.of(arguments[2]), template.replace(MARK, forEachSetting(ConnectorGenerator::property)));
        }
    }

    private static String forEachSetting(Function<Setting<?>, String> text) {
        return Setting.declaredBy(StandardPlugins.ALL).stream()
                .filter(Setting::isSingle)
                .map(text)
                .collect(Collectors.joining());
    }

    private static String accessors(Setting<?> setting) {
        String key = setting.key();
        String property = Character.toUpperCase(key.charAt(0)) + key.substring(1);
        return """

                /** %4$s */
                public String get%1$s() {
                    return get("%2$s", "%3$s");
                }

                public void set%1$s(@Nullable String value) {
                    set("%2$s", "%3$s", value);
                }
                """.formatted(property, key, Objects.requireNonNullElse(setting.defaultValue(), ""), setting.help())
                .indent(4);
    }

    private static String property(Setting<?> setting) {
        String confidential = "\n  <config-property-confidential>true</config-property-confidential>";
        return """
                <config-property>
                  <description>%s</description>
                  <config-property-name>%s</config-property-name>
                  <config-property-type>java.lang.String</config-property-type>%s
                </config-property>
                """.formatted(
                        setting.help().replace("&", "&amp;").replace("<", "&lt;"),
                        setting.key(),
                        setting.has(Setting.Trait.SECRET) ? confidential : "")
                .indent(4);
    }

    /** An unchanged file keeps its time, so that nothing is compiled again. */
    private static void write(Path file, String text) throws IOException {
        if (!Files.exists(file) || !Files.readString(file).equals(text)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, text);
        }
    }
}
