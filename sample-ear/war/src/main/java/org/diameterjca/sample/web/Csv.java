package org.diameterjca.sample.web;

import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes CSV (RFC 4180) in which no text of a peer or a user can become a spreadsheet's formula. */
final class Csv {
    /** Where a cell may begin with a formula. Some spreadsheets also split a line at semicolons or tabs. */
    private static final Pattern FORMULA =
            Pattern.compile("(^|[;\\t\\r\\n])(?=[\\h\\v\"]*+[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20])");

    private Csv() {}

    static String of(List<String> columns, List<JsonObject> rows) {
        StringBuilder csv = new StringBuilder(String.join(",", columns)).append("\r\n");
        for (JsonObject row : rows) {
            csv.append(columns.stream().map(column -> field(row.get(column))).collect(Collectors.joining(",")))
                    .append("\r\n");
        }
        return csv.toString();
    }

    private static String field(@Nullable JsonValue value) {
        if (value instanceof JsonString text) {
            return '"' + FORMULA.matcher(text.getString()).replaceAll("$1'").replace("\"", "\"\"") + '"';
        }
        return value == null ? "" : value.toString();
    }
}
