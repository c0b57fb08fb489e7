package org.diameterjca.sample.users;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.sample.users.UsersSyntax.PlacedItem;
import org.diameterjca.sample.users.UsersSyntax.RawEntry;

/**
 * The users in FreeRADIUS's SQL tables, read as its module rlm_sql reads them. The rows of a user, and those of each of
 * the user's groups, are like one entry of a users file. Any thread may use it.
 */
public final class SqlUsers {
    private static final int MAX_ROWS = 1000;
    private static final Pattern OPERATOR = Pattern.compile(UsersSyntax.OPERATORS);

    /** The groups are read after the user's own rows, unless those say otherwise. */
    private static final PlacedItem READ_GROUPS =
            new PlacedItem(new Item("Fall-Through", "=", "Yes", Item.Kind.LITERAL), 0);

    private final Dictionary dictionary;
    private final Consumer<String> warnings;
    private final ReplyCache replies = new ReplyCache();

    /** Each unsupported row that a login meets is reported to {@code warnings}. */
    public SqlUsers(Dictionary dictionary, Consumer<String> warnings) {
        this.dictionary = dictionary;
        this.warnings = warnings;
    }

    public Profile profile(Connection connection, String userName, Request request) throws SQLException {
        Profile profile = new Profile(userName, request, Instant.now());
        try {
            // PostgreSQL has no text with a zero in it, and would fail the query.
            if (userName.indexOf('\0') < 0) {
                applyRows(connection, profile);
            }
            profile.complete(replies);
        } catch (IllegalArgumentException wrongRow) {
            // The row may be a restriction. The message isn't logged, because it may quote the request.
            warnings.accept(
                    "an expansion gave no valid value, or a user or group has over " + MAX_ROWS + " rows in a table");
            profile.refuse("a row of the user or of a group is wrong");
        }
        return profile;
    }

    private void applyRows(Connection connection, Profile profile) throws SQLException {
        List<PlacedItem> checks = items(connection, "radcheck", "username", profile.userName);
        if (!checks.isEmpty()) {
            List<PlacedItem> own = new ArrayList<>(List.of(READ_GROUPS));
            own.addAll(items(connection, "radreply", "username", profile.userName));
            if (!apply(new RawEntry(profile.userName, "radcheck or radreply", checks, own), profile)) {
                return;
            }
        }
        for (String group : rows(
                connection,
                "SELECT groupname FROM radusergroup WHERE username = ? ORDER BY priority",
                profile.userName,
                row -> textOf(row, "groupname"))) {
            RawEntry entry = new RawEntry(
                    group,
                    "radgroupcheck or radgroupreply",
                    items(connection, "radgroupcheck", "groupname", group),
                    items(connection, "radgroupreply", "groupname", group));
            if (!apply(entry, profile)) {
                return;
            }
        }
    }

    /** Returns whether to go on with the next group. A row's id stands where a file has its line. */
    private boolean apply(RawEntry raw, Profile profile) {
        return new EntryParser(dictionary, warning -> warnings.accept(warning.replaceFirst(" line ", ", id ")))
                .parse(raw)
                .applyTo(profile);
    }

    /** The columns are not listed, because one is called "value", which databases quote in different ways. */
    private static List<PlacedItem> items(Connection connection, String table, String column, String name)
            throws SQLException {
        return rows(
                connection,
                "SELECT * FROM " + table + " WHERE " + column + " = ? ORDER BY id",
                name,
                row -> new PlacedItem(
                        itemOf(
                                textOf(row, "attribute").strip(),
                                textOf(row, "op").strip(),
                                textOf(row, "value")),
                        row.getInt("id")));
    }

    /** A value needs no quotes. In back quotes it is expanded, and no program is run. */
    static Item itemOf(String attribute, String operator, String value) {
        char first = value.length() < 2 ? ' ' : value.charAt(0);
        boolean quoted = "\"'`".indexOf(first) >= 0 && value.endsWith(String.valueOf(first));
        String text = quoted ? value.substring(1, value.length() - 1) : value;
        return new Item(
                attribute,
                OPERATOR.matcher(operator).matches() ? operator : "?",
                UsersSyntax.unescape(text, '"'),
                quoted && first == '`' ? Item.Kind.TEMPLATE : Item.Kind.LITERAL);
    }

    private static String textOf(ResultSet row, String column) throws SQLException {
        return Objects.requireNonNullElse(row.getString(column), "");
    }

    private interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private static <T> List<T> rows(Connection connection, String query, String name, RowReader<T> reader)
            throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(query)) {
            select.setMaxRows(MAX_ROWS + 1);
            select.setString(1, name);
            List<T> found = new ArrayList<>();
            try (ResultSet row = select.executeQuery()) {
                while (row.next()) {
                    found.add(reader.read(row));
                }
            }
            if (found.size() > MAX_ROWS) {
                throw new IllegalArgumentException("too many rows");
            }
            return found;
        }
    }
}
