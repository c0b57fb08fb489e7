package org.diameterjca.sample.ejb;

import jakarta.annotation.Resource;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.diameterjca.api.ActionResult;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;

/** What an operator can see of the node, and do with sessions. */
@Stateless
@TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
public class SessionDesk {
    private static final int MOST_FOUND = 100;

    @Resource(name = "eis/diameter")
    private DiameterConnectionFactory factory;

    /** How a request to a NAS went, with the NAS's result or the reason why there is none. */
    public record Outcome(Kind kind, String text) {
        public enum Kind {
            DONE,
            NO_SESSION,
            FAILED,
            /** The NAS has not answered, and the adapter keeps asking. */
            PENDING,
            /** The session store has failed, so the request may or may not have been sent. */
            UNKNOWN
        }
    }

    public List<Session> sessionsOf(String user) {
        try (DiameterConnection diameter = factory.connect()) {
            return diameter.findSessions(user);
        }
    }

    public SessionPage sessionsOf(String user, String cursor, int limit) {
        try (DiameterConnection diameter = factory.connect()) {
            return diameter.findSessions(user, cursor, limit);
        }
    }

    /** For a session whose NAS is gone for good. */
    public Outcome forget(String sessionId) {
        try (DiameterConnection diameter = factory.connect()) {
            return diameter.forget(sessionId)
                    ? new Outcome(Outcome.Kind.DONE, "The session is forgotten")
                    : outcomeOf(new UnknownSessionException(sessionId));
        } catch (DiameterException e) {
            return outcomeOf(e);
        }
    }

    public List<Session> search(String text) {
        try (DiameterConnection diameter = factory.connect()) {
            return diameter.searchSessions(text, MOST_FOUND);
        }
    }

    /** Empty while the adapter is not running, or its pool has no connection to give. */
    public Optional<NodeStatus> status() {
        try (DiameterConnection diameter = factory.connect()) {
            return Optional.of(diameter.status());
        } catch (DiameterException e) {
            return Optional.empty();
        }
    }

    /** Likewise empty while the adapter is not running. */
    public Optional<Dictionary> dictionary() {
        try (DiameterConnection diameter = factory.connect()) {
            return Optional.of(diameter.dictionary());
        } catch (DiameterException e) {
            return Optional.empty();
        }
    }

    public Outcome disconnect(String sessionId) {
        try (DiameterConnection diameter = factory.connect()) {
            ActionResult result = diameter.disconnect(sessionId);
            return new Outcome(
                    switch (result.status()) {
                        case DONE -> Outcome.Kind.DONE;
                        case REFUSED -> Outcome.Kind.FAILED;
                        case PENDING -> Outcome.Kind.PENDING;
                    },
                    result.reason());
        } catch (DiameterException e) {
            return outcomeOf(e);
        }
    }

    public Outcome reauthorize(String sessionId, ReAuthRequestType type) {
        return ask(diameter -> diameter.reauthorize(sessionId, type));
    }

    private Outcome ask(Function<DiameterConnection, Answer> request) {
        try (DiameterConnection diameter = factory.connect()) {
            Answer answer = request.apply(diameter);
            return new Outcome(
                    answer.isSuccess() ? Outcome.Kind.DONE : Outcome.Kind.FAILED,
                    answer.resultCode().toString());
        } catch (DiameterException e) {
            return outcomeOf(e);
        }
    }

    private static Outcome outcomeOf(DiameterException e) {
        return new Outcome(
                e instanceof UnknownSessionException
                        ? Outcome.Kind.NO_SESSION
                        : e instanceof SessionStoreException ? Outcome.Kind.UNKNOWN : Outcome.Kind.FAILED,
                String.valueOf(e.getMessage()));
    }
}
