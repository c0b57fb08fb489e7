package org.diameterjca.runtime.dispatch;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Command;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.Transit;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.jspecify.annotations.Nullable;

/**
 * An {@link OnRequest} method with a right signature.
 *
 * @param command null if the method takes a plain {@link Request}
 * @param view gives a request the parameter's type
 */
record HandlerMethod(
        Method method,
        String name,
        @Nullable Command command,
        UnaryOperator<Request> view,
        boolean isProxy,
        boolean takesOptionalSession,
        Applications rules) {

    /** The bean's handlers. What is wrong with any is added to {@code problems}. */
    static List<HandlerMethod> allOf(Class<?> bean, Applications rules, List<String> problems) {
        return BeanMethods.annotated(bean, OnRequest.class, problems, (method, name) -> of(method, name, rules));
    }

    private static HandlerMethod of(Method method, String name, Applications rules)
            throws ReflectiveOperationException {
        boolean batch = method.getParameterCount() > 0 && method.getParameterTypes()[0] == List.class;
        Class<?> second = method.getParameterCount() == 2 ? parameterOf(method, 1, batch) : Void.class;
        boolean optional = second == Optional.class;
        boolean hasSecond = second == Session.class || optional || (second == Transit.class && !batch);
        Class<?> parameter =
                method.getParameterCount() == (hasSecond ? 2 : 1) ? parameterOf(method, 0, batch) : Void.class;
        Command command = parameter.getSuperclass() == TypedRequest.class
                ? (Command) parameter.getField("COMMAND").get(null)
                : null;
        if (second == Session.class && (command == null || !rules.hasSession(command))) {
            throw new IllegalArgumentException(
                    "can't have a Session: only a typed login or SessionTerminationRequest comes with one,"
                            + " and an AccountingRequest with an Optional<Session>");
        }
        if (optional
                && (command == null
                        || !rules.of(command.code()).mayHaveSession(command)
                        || !isOptionalSession(method, batch))) {
            throw new IllegalArgumentException(
                    "can't have that Optional: only an AccountingRequest comes with an Optional<Session>");
        }
        if (command == null && parameter != Request.class) {
            throw new IllegalArgumentException(
                    batch
                            ? "must take a List of Request or of a typed one such as AaRequest, and at most a List"
                                    + " of Session after it"
                            : "must take a Request or a typed one such as AaRequest, and at most a Session or a"
                                    + " Transit after it");
        }
        checkReturnType(method, command == null ? Answer.class : typeArgument(parameter.getGenericSuperclass()), batch);
        return new HandlerMethod(
                method,
                name,
                command,
                command == null ? request -> request : viewAs(parameter),
                second == Transit.class,
                optional,
                rules);
    }

    /** Of a batch handler, the type of the list's elements. */
    private static Class<?> parameterOf(Method method, int index, boolean batch) {
        Class<?> type = method.getParameterTypes()[index];
        return !batch ? type : type == List.class ? typeArgument(method.getGenericParameterTypes()[index]) : Void.class;
    }

    private static boolean isOptionalSession(Method method, boolean batch) {
        Type second = method.getGenericParameterTypes()[1];
        return typeArgument(batch ? ((ParameterizedType) second).getActualTypeArguments()[0] : second) == Session.class;
    }

    private static UnaryOperator<Request> viewAs(Class<?> typed) throws NoSuchMethodException {
        Method from = typed.getMethod("from", Request.class);
        return request -> {
            try {
                return (Request) from.invoke(null, request);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }

    boolean takesBatches() {
        return method.getReturnType() == List.class;
    }

    boolean takesSession() {
        return method.getParameterCount() == 2 && !isProxy;
    }

    private @Nullable Object secondArgument(@Nullable Object value) {
        return takesOptionalSession ? Optional.ofNullable(value) : value;
    }

    /** Whether a request of the command depends on what the one before it has done to their session. */
    boolean changesSession() {
        return command == null || takesOptionalSession || rules.hasSession(command);
    }

    @Nullable
    Object[] arguments(Request request, @Nullable Object second) {
        return method.getParameterCount() == 2
                ? new Object[] {view.apply(request), secondArgument(second)}
                : new Object[] {view.apply(request)};
    }

    Object[] arguments(List<InboundTransaction> batch) {
        List<Request> requests = new ArrayList<>(batch.size());
        batch.forEach(transaction -> requests.add(view.apply(transaction.request())));
        if (method.getParameterCount() == 1) {
            return new Object[] {Collections.unmodifiableList(requests)};
        }
        List<@Nullable Object> sessions = new ArrayList<>(batch.size());
        batch.forEach(transaction -> sessions.add(secondArgument(transaction.session())));
        return new Object[] {Collections.unmodifiableList(requests), Collections.unmodifiableList(sessions)};
    }

    private static void checkReturnType(Method method, Class<?> answer, boolean batch) {
        Class<?> type = method.getReturnType();
        boolean wrapped = batch ? type == List.class : CompletionStage.class.isAssignableFrom(type);
        Class<?> returned = wrapped ? typeArgument(method.getGenericReturnType()) : type;
        if ((batch && !wrapped) || (returned != Answer.class && !answer.isAssignableFrom(returned))) {
            throw new IllegalArgumentException(
                    batch
                            ? "must return a List of " + answer.getSimpleName()
                            : "must return " + answer.getSimpleName() + ", or a CompletionStage of it");
        }
    }

    private static Class<?> typeArgument(Type generic) {
        Type argument = generic instanceof ParameterizedType type ? type.getActualTypeArguments()[0] : Object.class;
        Type bound = argument instanceof WildcardType wildcard ? wildcard.getUpperBounds()[0] : argument;
        Type raw = bound instanceof ParameterizedType nested ? nested.getRawType() : bound;
        return raw instanceof Class<?> type ? type : Object.class;
    }

    /** Throws an {@link IllegalArgumentException} if the method and the activation properties select nothing. */
    List<HandlerBinding> bindings(HandlerSelection selection, Consumer<InboundTransaction> target) {
        List<@Nullable String> realms = new ArrayList<>(selection.realms());
        if (realms.isEmpty()) {
            realms.add(null);
        }
        List<HandlerBinding> bindings = new ArrayList<>();
        for (int code : commandCodes(selection)) {
            for (Application application : applications(selection)) {
                Application advertised = rules.of(code).isAccounting()
                        ? new Application(application.id(), true, application.vendorId())
                        : application;
                realms.forEach(realm ->
                        bindings.add(new HandlerBinding(advertised, code, realm, name, isProxy, target, command)));
            }
        }
        return bindings;
    }

    private List<Integer> commandCodes(HandlerSelection selection) {
        if (command == null) {
            return selection.commands().isEmpty() ? List.of(HandlerBinding.ANY_COMMAND) : selection.commands();
        }
        return selection.commands().isEmpty() || selection.commands().contains(command.code())
                ? List.of(command.code())
                : List.of();
    }

    private List<Application> applications(HandlerSelection selection) {
        if (!selection.applications().isEmpty()) {
            return selection.applications();
        }
        if (command == null) {
            throw new IllegalArgumentException(
                    "takes a plain Request, so the bean needs the activation property 'application'");
        }
        return rules.of(command.code()).applicationIds(command).stream()
                .map(id -> new Application(id, command.isAccounting(), command.vendorId()))
                .toList();
    }

    @Override
    public String toString() {
        return name;
    }
}
