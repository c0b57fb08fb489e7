package org.diameterjca.core.application;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.diameterjca.api.Command;
import org.diameterjca.api.Message;

/** The applications that are plugged into a node. */
public record Applications(List<ApplicationPlugin> all) {
    private static final ApplicationPlugin BASE_RULES = commandCode -> true;

    /** A command of no known application has only the rules of the base protocol. */
    public ApplicationPlugin of(int commandCode) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).hasCommand(commandCode)) {
                return all.get(i);
            }
        }
        return BASE_RULES;
    }

    public ResultPolicy resultPolicy(Message message) {
        return of(message.commandCode()).resultPolicy();
    }

    public boolean hasSession(Command command) {
        return command.isStandard()
                ? all.stream().anyMatch(application -> application.hasSession(command))
                : command.declaresSession();
    }

    public <T> List<T> collect(Function<ApplicationPlugin, Collection<T>> part) {
        return all.stream().map(part).flatMap(Collection::stream).distinct().toList();
    }
}
