package org.diameterjca.core.application;

import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Command;
import org.diameterjca.api.Session;
import org.diameterjca.core.config.Plugin;

/**
 * The rules that a Diameter application adds to the base protocol. Its session state machines are {@code
 * SessionMachine}s. Any thread may call these methods.
 */
public interface ApplicationPlugin extends Plugin {
    /** Whether the rules are for this command, under whichever Application-Id it is sent. */
    boolean hasCommand(int commandCode);

    /** Whether its commands are advertised in Acct-Application-Id (RFC 6733 section 6.9). */
    default boolean isAccounting() {
        return false;
    }

    /** The Application-Ids under which a handler of one of its commands gets requests. */
    default List<Long> applicationIds(Command command) {
        return List.of(command.applicationId());
    }

    /** Whether a handler of this command, which may be a base command, gets a {@link Session}. */
    default boolean hasSession(Command command) {
        return false;
    }

    default ResultPolicy resultPolicy() {
        return ResultPolicy.DEFAULT;
    }

    /** The AVPs that its answers repeat from their request. */
    default List<AvpDefinition<?>> echoedAvps() {
        return List.of();
    }

    /** What an error answer has in place of an echoed AVP that the request lacks. */
    default List<Avp> echoDefaults() {
        return List.of();
    }

    /** A handler's answer as the application's rules want it sent. */
    default Answer complete(Answer answer) {
        return answer;
    }

    /** Whether no request of the session follows this successful answer, so that its route can be forgotten. */
    default boolean isLastOfSession(Answer answer) {
        return false;
    }

    /** The AVPs whose data is secret but for a header of so many octets, which a trace shows. */
    default Map<AvpDefinition<?>, Integer> partlySecretAvps() {
        return Map.of();
    }

    /** Whether a handler of this command may take an {@code Optional<Session>}, since its requests need none. */
    default boolean mayHaveSession(Command command) {
        return false;
    }
}
