package org.diameterjca.core.tls;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import org.diameterjca.core.support.TextFile;

/** Reads files of keys and certificates, with errors that name the setting, the file and what is wrong with it. */
public record KeyFiles(String passwordSetting, String password) {
    /** Takes something out of a file. */
    public interface Reader<T> {
        T read(KeyFile file) throws IOException, GeneralSecurityException;
    }

    public <T> T read(String setting, Path file, Reader<T> reader) throws IOException {
        try {
            return reader.read(new KeyFile(TextFile.octets(file), password));
        } catch (IOException | GeneralSecurityException e) {
            throw new IOException(setting + ": " + file.toAbsolutePath() + ": " + reasonOf(e), e);
        }
    }

    private String reasonOf(Exception e) {
        if (e instanceof NoSuchFileException) {
            return "there is no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "it may not be read";
        }
        return String.valueOf(e.getMessage()).replace(PrivateKeys.WRONG_PASSWORD, passwordSetting + " doesn't open it");
    }

    @Override
    public String toString() {
        return "the files that " + passwordSetting + " opens";
    }
}
