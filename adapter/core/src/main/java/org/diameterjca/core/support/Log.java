package org.diameterjca.core.support;

import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A {@link System.Logger} that peers can neither flood nor forge lines in. At level DEBUG, it leaves nothing out. */
public final class Log {
    private static final int LINES_PER_PERIOD = 100;
    private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final System.Logger logger;
    private final LongSupplier nanoTime;
    private long periodStart;
    private long routineLines;
    private long warnings;

    /** The topic becomes the logger's name after {@code org.diameterjca.}. */
    public Log(String topic) {
        this(System.getLogger("org.diameterjca." + topic), System::nanoTime);
    }

    Log(System.Logger logger, LongSupplier nanoTime) {
        this.logger = logger;
        this.nanoTime = nanoTime;
        this.periodStart = nanoTime.getAsLong();
    }

    public void debug(String line) {
        log(Level.DEBUG, line, null);
    }

    public void info(String line) {
        log(Level.INFO, line, null);
    }

    public void warning(String line) {
        log(Level.WARNING, line, null);
    }

    public void warning(String line, Throwable cause) {
        log(Level.WARNING, line, cause);
    }

    private void log(Level level, String line, @Nullable Throwable cause) {
        if (logger.isLoggable(level) && (logger.isLoggable(Level.DEBUG) || admit(level))) {
            logger.log(level, clean(line), cause == null ? null : SanitizedException.of(cause, Log::clean));
        }
    }

    private static String clean(String text) {
        return CONTROL.matcher(text).replaceAll("?");
    }

    /** Warnings are counted apart, so that routine lines can't crowd them out. */
    private synchronized boolean admit(Level level) {
        long now = nanoTime.getAsLong();
        if (now - periodStart >= PERIOD_NANOS) {
            long leftOut = Math.max(0, routineLines - LINES_PER_PERIOD) + Math.max(0, warnings - LINES_PER_PERIOD);
            if (leftOut > 0) {
                logger.log(Level.WARNING, leftOut + " lines were left out of this log by its rate limit");
            }
            periodStart = now;
            routineLines = 0;
            warnings = 0;
        }
        return (level == Level.WARNING ? ++warnings : ++routineLines) <= LINES_PER_PERIOD;
    }
}
