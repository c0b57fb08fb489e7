package org.diameterjca.applications.creditcontrol;

import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/**
 * The requests that a server has served in one session, by CC-Request-Number. It is stored with the session, so that
 * every member of a cluster knows a repeat (RFC 8506 section 5.7).
 *
 * @param highest the highest number that was served, or -1
 * @param served a bit for that number, and one for each of the 63 below it
 * @param pending the number that is with a handler, or -1
 * @param pendingUntil when that handler is taken to have died
 * @param answers the latest ones, the oldest first, in Base64
 */
record RequestHistory(long highest, long served, long pending, long pendingUntil, List<String> answers) {
    private static final RequestHistory NONE = new RequestHistory(-1, 0, -1, 0, List.of());
    private static final String ATTRIBUTE = SessionView.hidden("credit-control");
    private static final String FORMAT = "1";
    private static final int FIRST_ANSWER = 5;
    private static final int KEPT_ANSWERS = 4;
    /** Earlier answers give way at this size, and the latest never does. */
    private static final int MAX_CHARACTERS = 8192;

    static RequestHistory of(@Nullable StoredSession session) {
        String text = session == null ? null : session.attributes().get(ATTRIBUTE);
        if (text == null) {
            return NONE;
        }
        List<String> fields = List.of(text.split(" ", -1));
        if (!fields.get(0).equals(FORMAT)) {
            throw new SessionStoreException("A later release has written this credit-control session", null);
        }
        return new RequestHistory(
                Long.parseLong(fields.get(1)),
                Long.parseLong(fields.get(2)),
                Long.parseLong(fields.get(3)),
                Long.parseLong(fields.get(4)),
                fields.subList(FIRST_ANSWER, fields.size()));
    }

    StoredSession storedIn(StoredSession session) {
        Map<String, String> attributes = new HashMap<>(session.attributes());
        attributes.put(
                ATTRIBUTE,
                Stream.concat(Stream.of(FORMAT, highest, served, pending, pendingUntil), answers.stream())
                        .map(String::valueOf)
                        .collect(Collectors.joining(" ")));
        return session.withAttributes(Map.copyOf(attributes));
    }

    boolean isEmpty() {
        return highest < 0 && pending < 0;
    }

    /** A number that is too far back to tell counts as served. */
    boolean hasServed(long number) {
        return number <= highest && (highest - number >= Long.SIZE || (served >>> (highest - number) & 1) != 0);
    }

    Optional<Answer> answerTo(long number) {
        return answers.stream()
                .map(text -> (Answer) Message.decode(Base64.getDecoder().decode(text)))
                .filter(answer ->
                        answer.find(CreditControlAvps.CC_REQUEST_NUMBER).equals(Optional.of(number)))
                .findFirst();
    }

    /** A request whose handler has died may have been debited, so it counts as served. */
    RequestHistory at(long now) {
        return pending >= 0 && pendingUntil <= now ? withServed(pending, null) : this;
    }

    RequestHistory withPending(long number, long until) {
        return new RequestHistory(highest, served, number, until, answers);
    }

    RequestHistory withoutPending(long number) {
        return pending == number ? withPending(-1, 0) : this;
    }

    RequestHistory withServed(long number, @Nullable Answer answer) {
        long top = Math.max(highest, number);
        long bits = (top - highest >= Long.SIZE ? 0 : served << (top - highest))
                | (top - number >= Long.SIZE ? 0 : 1L << (top - number));
        List<String> kept = new ArrayList<>(answers);
        if (answer != null) {
            kept.add(Base64.getEncoder()
                    .encodeToString(answer.without(Avps.SESSION_ID)
                            .without(Avps.PROXY_INFO)
                            .encode()));
        }
        while (kept.size() > KEPT_ANSWERS
                || (kept.size() > 1 && kept.stream().mapToInt(String::length).sum() > MAX_CHARACTERS)) {
            kept.remove(0);
        }
        return new RequestHistory(top, bits, pending, pendingUntil, kept).withoutPending(number);
    }

    /** For a session that has ended, where only its last request is likely to come again. */
    RequestHistory withLastAnswerOnly() {
        return new RequestHistory(
                highest,
                served,
                pending,
                pendingUntil,
                answers.subList(Math.max(0, answers.size() - 1), answers.size()));
    }
}
