package org.diameterjca.core.routing.inbound;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.jspecify.annotations.Nullable;

/** An immutable table from application, command and realm to a handler. */
public final class HandlerTable {
    private static final String ANY_REALM = "*";

    private record Key(long applicationId, int commandCode, String realm, boolean inTransit) {}

    private final String ownRealm;
    private final List<HandlerBinding> bindings;
    private final Map<Key, HandlerBinding> byKey = new HashMap<>();

    /** Nearly every request is for one of these few, and a look through them allocates nothing. */
    private final List<HandlerBinding> inOwnRealm = new ArrayList<>();

    private final Set<String> realms = new HashSet<>();
    private final Set<Key> applications = new HashSet<>();

    /** Throws an {@link IllegalArgumentException} that names every two bindings that want the same requests. */
    public HandlerTable(String ownRealm, List<HandlerBinding> bindings) {
        this.ownRealm = ownRealm;
        this.bindings = List.copyOf(bindings);
        List<String> clashes = new ArrayList<>();

        for (HandlerBinding binding : bindings) {
            boolean inTransit = binding.inTransit();
            String realm = keyOf(binding).realm();
            if (!inTransit) {
                realms.add(realm);
            }
            long id = binding.application().id();
            applications.add(new Key(id, HandlerBinding.ANY_COMMAND, realm, inTransit));
            HandlerBinding other = byKey.put(keyOf(binding), binding);
            if (!inTransit && realm.equals(ownRealm)) {
                inOwnRealm.add(binding);
            }
            if (other != null) {
                String command = binding.commandCode() == HandlerBinding.ANY_COMMAND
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

    private Key keyOf(HandlerBinding binding) {
        String realm = Objects.requireNonNullElse(binding.realm(), binding.inTransit() ? ANY_REALM : ownRealm);
        return new Key(binding.application().id(), binding.commandCode(), realm, binding.inTransit());
    }

    boolean takeSameRequests(HandlerBinding one, HandlerBinding other) {
        return keyOf(one).equals(keyOf(other));
    }

    boolean isEmpty() {
        return bindings.isEmpty();
    }

    boolean contains(HandlerBinding binding) {
        return bindings.contains(binding);
    }

    public HandlerTable with(List<HandlerBinding> more) {
        return new HandlerTable(
                ownRealm, Stream.concat(bindings.stream(), more.stream()).toList());
    }

    public HandlerTable without(List<HandlerBinding> some) {
        return new HandlerTable(
                ownRealm,
                bindings.stream().filter(binding -> !some.contains(binding)).toList());
    }

    public List<Application> applications() {
        return bindings.stream().map(HandlerBinding::application).toList();
    }

    boolean servesRealm(String realm) {
        return realm.equals(ownRealm) || hasHandlersIn(realm);
    }

    boolean hasHandlersIn(String realm) {
        return realms.contains(realm);
    }

    boolean handlesApplication(long id, String realm) {
        return applications.contains(new Key(id, HandlerBinding.ANY_COMMAND, realm, false));
    }

    boolean proxiesApplication(long id, String realm) {
        return applications.contains(new Key(id, HandlerBinding.ANY_COMMAND, realm, true))
                || applications.contains(new Key(id, HandlerBinding.ANY_COMMAND, ANY_REALM, true));
    }

    @Nullable
    HandlerBinding find(long applicationId, int commandCode, String realm) {
        if (realm.equals(ownRealm)) {
            for (int i = 0; i < inOwnRealm.size(); i++) {
                HandlerBinding binding = inOwnRealm.get(i);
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
    HandlerBinding findInTransit(long applicationId, int commandCode, String realm) {
        HandlerBinding exact = find(applicationId, commandCode, realm, true);
        return exact != null ? exact : find(applicationId, commandCode, ANY_REALM, true);
    }

    /** A handler of the command comes before one of every command. */
    private @Nullable HandlerBinding find(long applicationId, int commandCode, String realm, boolean inTransit) {
        HandlerBinding exact = byKey.get(new Key(applicationId, commandCode, realm, inTransit));
        return exact != null ? exact : byKey.get(new Key(applicationId, HandlerBinding.ANY_COMMAND, realm, inTransit));
    }
}
