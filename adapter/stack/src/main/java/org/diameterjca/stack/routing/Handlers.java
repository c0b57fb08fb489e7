package org.diameterjca.stack.routing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.stack.config.Application;
import org.jspecify.annotations.Nullable;

/** An immutable table of bindings. */
public final class Handlers {
    private static final String ANY_REALM = "*";

    private record Key(long applicationId, int commandCode, String realm, boolean inTransit) {}

    private final String ownRealm;
    private final List<Binding> bindings;
    private final Map<Key, Binding> byKey = new HashMap<>();

    /** Nearly every request is for one of these few, and a look through them allocates nothing. */
    private final List<Binding> inOwnRealm = new ArrayList<>();

    private final Set<String> realms = new HashSet<>();
    private final Set<Key> applications = new HashSet<>();

    /** Throws an {@link IllegalArgumentException} that names every two bindings that want the same requests. */
    public Handlers(String ownRealm, List<Binding> bindings) {
        this.ownRealm = ownRealm;
        this.bindings = List.copyOf(bindings);
        List<String> clashes = new ArrayList<>();

        for (Binding binding : bindings) {
            boolean inTransit = binding.inTransit();
            String realm = keyOf(binding).realm();
            if (!inTransit) {
                realms.add(realm);
            }
            long id = binding.application().id();
            applications.add(new Key(id, Binding.ANY_COMMAND, realm, inTransit));
            Binding other = byKey.put(keyOf(binding), binding);
            if (!inTransit && realm.equals(ownRealm)) {
                inOwnRealm.add(binding);
            }
            if (other != null) {
                String command = binding.commandCode() == Binding.ANY_COMMAND
                        ? "every command"
                        : "command " + binding.commandCode();
                clashes.add(other.name() + " and " + binding.name() + " both handle " + command + " of application "
                        + binding.application().id() + (inTransit ? " in transit to realm " : " in realm ") + realm);
            }
        }
        if (!clashes.isEmpty()) {
            throw new IllegalArgumentException(String.join("; ", clashes));
        }
    }

    private Key keyOf(Binding binding) {
        String realm = Objects.requireNonNullElse(binding.realm(), binding.inTransit() ? ANY_REALM : ownRealm);
        return new Key(binding.application().id(), binding.commandCode(), realm, binding.inTransit());
    }

    boolean takeSameRequests(Binding one, Binding other) {
        return keyOf(one).equals(keyOf(other));
    }

    boolean isEmpty() {
        return bindings.isEmpty();
    }

    boolean contains(Binding binding) {
        return bindings.contains(binding);
    }

    public Handlers with(List<Binding> more) {
        return new Handlers(
                ownRealm, Stream.concat(bindings.stream(), more.stream()).toList());
    }

    public Handlers without(List<Binding> some) {
        return new Handlers(
                ownRealm,
                bindings.stream().filter(binding -> !some.contains(binding)).toList());
    }

    public List<Application> applications() {
        return bindings.stream().map(Binding::application).toList();
    }

    boolean servesRealm(String realm) {
        return realm.equals(ownRealm) || hasHandlersIn(realm);
    }

    boolean hasHandlersIn(String realm) {
        return realms.contains(realm);
    }

    boolean handlesApplication(long id, String realm) {
        return applications.contains(new Key(id, Binding.ANY_COMMAND, realm, false));
    }

    boolean proxiesApplication(long id, String realm) {
        return applications.contains(new Key(id, Binding.ANY_COMMAND, realm, true))
                || applications.contains(new Key(id, Binding.ANY_COMMAND, ANY_REALM, true));
    }

    @Nullable
    Binding find(long applicationId, int commandCode, String realm) {
        if (realm.equals(ownRealm)) {
            for (Binding binding : inOwnRealm) {
                if (binding.commandCode() == commandCode
                        && binding.application().id() == applicationId) {
                    return binding;
                }
            }
        }
        return find(applicationId, commandCode, realm, false);
    }

    /** A handler for the realm comes before one for any realm. */
    @Nullable
    Binding findInTransit(long applicationId, int commandCode, String realm) {
        Binding exact = find(applicationId, commandCode, realm, true);
        return exact != null ? exact : find(applicationId, commandCode, ANY_REALM, true);
    }

    /** A handler of the command comes before one of every command. */
    private @Nullable Binding find(long applicationId, int commandCode, String realm, boolean inTransit) {
        Binding exact = byKey.get(new Key(applicationId, commandCode, realm, inTransit));
        return exact != null ? exact : byKey.get(new Key(applicationId, Binding.ANY_COMMAND, realm, inTransit));
    }
}
