package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** This machine's groups, for the check item Group. Only its local files are read, and no directory service. */
final class SystemGroups {
    private SystemGroups() {}

    /** Throws {@link IllegalArgumentException} on a machine without those files. */
    static Set<String> membersOf(String group) {
        Set<String> members = new HashSet<>();
        for (String[] line : linesOf("/etc/group")) {
            if (line[0].equals(group)) {
                members.addAll(List.of(line[3].split(",", -1)));
                linesOf("/etc/passwd").stream()
                        .filter(user -> user[3].equals(line[2]))
                        .forEach(user -> members.add(user[0]));
            }
        }
        members.remove("");
        return members;
    }

    private static List<String[]> linesOf(String file) {
        try {
            return Files.readAllLines(Path.of(file), ISO_8859_1).stream()
                    .map(line -> line.split(":", -1))
                    .filter(fields -> fields.length >= 4)
                    .toList();
        } catch (IOException e) {
            throw new IllegalArgumentException(file + " can't be read", e);
        }
    }
}
