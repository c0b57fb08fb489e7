package org.diameterjca.core.config;

import org.jspecify.annotations.Nullable;

/**
 * A setting as it was written.
 *
 * @param place the file and line, or the connector property
 * @param follows the name of a secret without quotes, of which this entry may be the rest
 */
public record SettingEntry(
        String key, String value, String place, @Nullable String follows) {
    /** The value of a reference that failed, and has been reported. */
    public static final String UNKNOWN = "\0";

    public SettingEntry with(String other) {
        return new SettingEntry(key, other, place, follows);
    }
}
