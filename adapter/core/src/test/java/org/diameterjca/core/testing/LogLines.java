package org.diameterjca.core.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Collects what is logged on a topic, for as long as it is open. */
public final class LogLines extends Handler implements AutoCloseable {
    private final Logger logger;
    private final boolean everything;
    private final Level usualLevel;
    private final List<String> lines = new CopyOnWriteArrayList<>();

    public LogLines(String topic) {
        this(Logger.getLogger("org.diameterjca." + topic), false);
    }

    /** Every topic at every level, and each exception as a line of its own. */
    public static LogLines ofEverything() {
        return new LogLines(Logger.getLogger("org.diameterjca"), true);
    }

    private LogLines(Logger logger, boolean everything) {
        this.logger = logger;
        this.everything = everything;
        this.usualLevel = logger.getLevel();
        logger.setLevel(everything ? Level.ALL : usualLevel);
        logger.setUseParentHandlers(false);
        logger.addHandler(this);
    }

    public List<String> lines() {
        return List.copyOf(lines);
    }

    @Override
    public void publish(LogRecord record) {
        lines.add(record.getMessage());
        if (everything && record.getThrown() != null) {
            lines.add(record.getThrown().toString());
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setLevel(usualLevel);
        logger.setUseParentHandlers(true);
    }
}
