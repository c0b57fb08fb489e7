package org.diameterjca.core.pipeline;

import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Why a handler's answer can't be sent, and what the peer gets in its place.
 *
 * @param text for the peer's Error-Message
 * @param fault for the log, or null if the application has done nothing wrong
 */
public record Objection(
        ResultCode result, String text, @Nullable String fault) {}
