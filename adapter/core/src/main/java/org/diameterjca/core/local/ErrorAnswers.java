package org.diameterjca.core.local;

import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ApplicationPlugin;

/** The answers by which the node itself refuses a request (RFC 6733 section 7). */
public final class ErrorAnswers {
    private static final List<AvpDefinition<?>> ALWAYS_ECHOED = List.of(Avps.SESSION_ID, Avps.PROXY_INFO);

    private final LocalNode local;
    private final Validator validator;
    private final List<AvpDefinition<?>> echoed;
    private final Request request;
    private final ResultCode result;
    private final String text;
    private final List<Avp> more;

    public ErrorAnswers(LocalNode local, Request request, ResultCode result, String text, List<Avp> more) {
        this.local = local;
        // Proxy-Info belongs to its proxy, which may know members that we don't.
        this.validator = local.answerValidator().ignoringUnknownAvps();
        this.echoed = request.command()
                .map(Command::echoedAvps)
                .orElseGet(() -> local.rules().collect(ApplicationPlugin::echoedAvps));
        this.request = request;
        this.result = result;
        this.text = text;
        this.more = more;
    }

    /** What doesn't fit is left out: first the data in Failed-AVP, then what the answer repeats. */
    public Answer build(List<Avp> failed, int maxLength) {
        List<Avp> repeated =
                request.avps().stream().filter(this::isSoundAndRepeated).toList();
        if (lengthOf(repeated) + lengthOf(failed) < maxLength) {
            Answer answer = build(repeated, failed);
            if (answer.length() <= maxLength) {
                return answer;
            }
        }
        List<Avp> headers = failed.stream()
                .map(avp -> Avp.of(avp.code(), avp.vendorId(), avp.isMandatory(), new byte[0]))
                .toList();
        Answer bare = build(List.of(), headers);
        return bare.length() + lengthOf(repeated) + 64 <= maxLength ? build(repeated, headers) : bare;
    }

    private Answer build(List<Avp> repeated, List<Avp> failed) {
        Answer.Builder builder = request.withAvps(repeated)
                .withDefaults(local.rules().collect(ApplicationPlugin::echoDefaults))
                .answer(result);
        local.origin().forEach(builder::add);
        more.forEach(builder::add);
        if (!text.isEmpty()) {
            builder.add(Avps.ERROR_MESSAGE, text);
        }
        if (!failed.isEmpty()) {
            builder.add(Avps.FAILED_AVP, Group.of(failed));
        }
        Answer answer = builder.build();
        try {
            validator.validate(answer);
            return answer;
        } catch (InvalidMessageException lacksWhatItsGrammarNeeds) {
            return answer.asError(); // section 7.1.5
        }
    }

    /** Repeating a faulty AVP would make the answer faulty too. */
    private boolean isSoundAndRepeated(Avp avp) {
        AvpDefinition<?> definition = Stream.concat(ALWAYS_ECHOED.stream(), echoed.stream())
                .filter(avp::is)
                .findFirst()
                .orElse(null);
        if (definition == null) {
            return false;
        }
        try {
            validator.validate(avp, definition);
            return true;
        } catch (InvalidMessageException fault) {
            return false;
        }
    }

    private static long lengthOf(List<Avp> avps) {
        return avps.stream().mapToLong(avp -> avp.length() + 3L).sum();
    }
}
