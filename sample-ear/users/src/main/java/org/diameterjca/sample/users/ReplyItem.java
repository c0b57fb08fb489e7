package org.diameterjca.sample.users;

import java.util.List;
import java.util.function.Function;
import org.diameterjca.api.Dictionary;

/**
 * A reply item of a users file.
 *
 * @param value gives the octets for a login, without a tag
 */
record ReplyItem(AttributeName name, String operator, Function<Profile, byte[]> value) {
    private static final List<String> OPERATORS = List.of("=", ":=", "+=", "^=", "-=", "==", "!=", "<=", ">=", "!*");

    /** Throws {@link IllegalArgumentException} if no answer can carry the item. */
    static ReplyItem of(Item item, AttributeName name, Dictionary dictionary) {
        int operator = OPERATORS.indexOf(item.operator());
        if (operator < 0) {
            throw new IllegalArgumentException("a reply item's operator is one of " + String.join(" ", OPERATORS));
        }
        Function<Profile, byte[]> value = item.operator().equals("!*")
                ? profile -> new byte[0]
                : Checks.valueOf(item, dictionary, text -> text, text -> ReplyAvps.checked(name, name.parse(text)));
        return new ReplyItem(name, OPERATORS.get(operator), value);
    }
}
