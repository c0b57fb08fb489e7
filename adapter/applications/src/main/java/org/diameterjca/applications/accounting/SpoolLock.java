package org.diameterjca.applications.accounting;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Keeps a spool's folder to one node. SQLite's own lock keeps other processes out, but not a second adapter in this
 * JVM, which loads its own copy of SQLite. The JVM's table of file locks is shared by all class loaders.
 *
 * <p>The lock is on a file of its own, because closing any descriptor of a file ends all of the process's POSIX locks
 * on it, and SQLite's must stay.
 */
final class SpoolLock implements Closeable {
    static final String IN_USE = "another node is using it";

    /** Another node has the lock. */
    static final class InUseException extends IOException {
        private static final long serialVersionUID = 1;

        InUseException() {
            super(IN_USE);
        }
    }

    private final FileChannel channel;

    private SpoolLock(FileChannel channel) {
        this.channel = channel;
    }

    static SpoolLock acquire(Path folder) throws IOException {
        FileChannel channel = FileChannel.open(
                folder.resolve("accounting.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisJvm) {
            throw new InUseException();
        } finally {
            if (!locked) {
                channel.close();
            }
        }
        if (!locked) {
            throw new InUseException();
        }
        return new SpoolLock(channel);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
