package org.diameterjca.core.config;

import java.util.function.Function;

/** A value that is made of several settings, such as all the routes. Its reader also checks that they fit together. */
public record Section<T>(Function<SettingReader, T> reader) {}
