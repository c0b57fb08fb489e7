package org.diameterjca.applications.auth;

import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.application.BaseCommands;

/** An application whose one command authenticates and authorizes a user, and so opens a session. */
public interface AuthApplication extends ApplicationPlugin {
    Command login();

    @Override
    default boolean hasCommand(int commandCode) {
        return commandCode == login().code();
    }

    @Override
    default boolean hasSession(Command command) {
        return command.equals(login()) || command.code() == BaseCommands.SESSION_TERMINATION;
    }

    @Override
    default List<AvpDefinition<?>> echoedAvps() {
        return List.of(Avps.AUTH_REQUEST_TYPE);
    }

    @Override
    default List<Avp> echoDefaults() {
        return List.of(Avps.AUTH_REQUEST_TYPE.of(AuthRequestType.AUTHORIZE_AUTHENTICATE));
    }
}
