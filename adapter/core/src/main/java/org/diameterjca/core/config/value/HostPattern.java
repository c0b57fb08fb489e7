package org.diameterjca.core.config.value;

/** A host or realm, {@code *.domain} for every name below a domain, or {@code *} for all. */
public record HostPattern(String text) {
    public static HostPattern parse(String text) {
        if (text.equals("*")) {
            return new HostPattern(text);
        }
        return new HostPattern(
                text.startsWith("*.") ? "*." + ValueParsers.name(text.substring(2)) : ValueParsers.name(text));
    }

    /** The host is in lower case. */
    public boolean matches(String host) {
        return text.startsWith("*")
                ? host.length() >= text.length() && host.endsWith(text.substring(1))
                : host.equals(text);
    }
}
