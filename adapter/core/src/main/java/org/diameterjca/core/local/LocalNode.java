package org.diameterjca.core.local;

import static org.diameterjca.core.config.value.ValueParsers.integerIn;
import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDefaults;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ApplicationPlugin;
import org.diameterjca.core.application.Applications;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.metrics.Repair;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.support.IdentityCache;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.TransportSettings;

/** This node as its peers see it, and the rules by which it checks their messages. */
public final class LocalNode {
    public static final Setting<List<Application>> APPLICATIONS = Setting.of(
            "applications",
            "",
            listOf(Application::parse),
            "Applications to advertise in addition to those of the deployed beans, like 1 acct:1.");
    public static final Setting<Boolean> STRICT_AVP_FLAGS = Setting.of(
            "strictAvpFlags",
            "true",
            ValueParsers::bool,
            "Whether a request that has an AVP with a wrong M bit is answered with 3009.");
    public static final Setting<Integer> MAX_GROUP_DEPTH =
            Setting.of("maxGroupDepth", "32", integerIn(1, 256), "How deep Grouped AVPs may nest.");

    private static final Log FAULTS = new Log("fault");
    private static final int FLAGS_OFFSET = 4;
    private static final int PROXIABLE = 0x40;

    private final IdentifierGenerator identifiers;
    private final NodeMonitor monitor;
    private final Applications rules;
    private final List<Avp> origin;
    private final AnswerDefaults answerDefaults;
    private final IdentityCache identities;

    private final Validator forRequests;
    private final Validator forOwnMessages;
    private final Validator forPeerRequests;
    private final Validator forAnswers;
    private volatile NodeConfig config;
    private volatile Set<Application> applications = Set.of();
    private volatile boolean stopping;

    public LocalNode(NodeConfig config, IdentifierGenerator identifiers, NodeMonitor monitor, RandomGenerator random) {
        this.identities = new IdentityCache(random);
        this.monitor = monitor;
        this.config = config;
        this.identifiers = identifiers;
        this.rules = new Applications(config.plugins(ApplicationPlugin.class));
        this.origin = List.of(Avps.ORIGIN_HOST.of(config.originHost()), Avps.ORIGIN_REALM.of(config.originRealm()));
        this.answerDefaults = new AnswerDefaults(origin, origin);
        Validator strict = Validator.of(config.dictionary()).withMaxGroupDepth(config.get(MAX_GROUP_DEPTH));
        this.forRequests = config.get(LocalNode.STRICT_AVP_FLAGS) ? strict : strict.ignoringFlagRules();
        this.forOwnMessages = forRequests.ignoringUnknownAvps();
        this.forPeerRequests = strict.ignoringFlagRules();
        this.forAnswers = strict.ignoringFlagRules().ignoringExclusions();
    }

    public NodeConfig config() {
        return config;
    }

    /** Takes a configuration that differs only in what can be reloaded. */
    public void use(NodeConfig reloaded) {
        config = reloaded;
    }

    public IdentifierGenerator identifiers() {
        return identifiers;
    }

    public NodeMonitor monitor() {
        return monitor;
    }

    public Applications rules() {
        return rules;
    }

    /** From now on, requests get 3004. */
    public void stop() {
        stopping = true;
    }

    public boolean isStopping() {
        return stopping;
    }

    /** Origin-Host and Origin-Realm. */
    public List<Avp> origin() {
        return origin;
    }

    /** What every handler's answer gets: the origin. */
    public AnswerDefaults answerDefaults() {
        return answerDefaults;
    }

    public IdentityCache identities() {
        return identities;
    }

    /** Our applications may send vendors' AVPs that only they and the receiver know. */
    public Validator ownMessageValidator() {
        return forOwnMessages;
    }

    /** For an application's requests from peers. */
    public Validator validator() {
        return forRequests;
    }

    /** Checks a CER, DWR, DPR or CUR. A wrong M bit, a Session-Id or a P bit is not worth a connection. */
    public void validatePeerRequest(Request request) {
        Request plain = request.has(Avps.SESSION_ID) ? request.without(Avps.SESSION_ID) : request;
        if (plain.isProxiable()) {
            byte[] octets = plain.encode();
            octets[FLAGS_OFFSET] &= (byte) ~PROXIABLE;
            plain = (Request) Message.decode(octets);
        }
        forPeerRequests.validate(plain);
    }

    /** The message as this node reads it from a peer with that policy. */
    public Message asReadFrom(PeerPolicy policy, Message message) {
        if (!policy.lenient()) {
            return message;
        }
        Message repaired = forRequests.repair(message);
        if (!repaired.equals(message)) {
            monitor.count(Repair.LENIENT_PEER);
        }
        return repaired;
    }

    /** The sender can't be told of a fault in its answer, so only what makes an answer unusable counts. */
    public Validator answerValidator() {
        return forAnswers;
    }

    public Set<Application> applications() {
        return applications;
    }

    public void advertise(Set<Application> current) {
        applications = current;
    }

    /** A CER, DWR, DPR or CUR. */
    public Request peerRequest(int commandCode, int hopByHopId, List<Avp> avps) {
        Request.Builder request = Request.builder(
                commandCode == BaseCommands.CAPABILITIES_UPDATE
                        ? BaseCommands.CAPABILITIES_UPDATE_APPLICATION
                        : Application.BASE,
                commandCode);
        origin.forEach(request::add);
        avps.forEach(request::add);
        return request.build().withIds(hopByHopId, identifiers.nextEndToEndId());
    }

    public Answer success(Request request, List<Avp> avps) {
        Answer.Builder answer = request.answer(ResultCode.SUCCESS);
        origin.forEach(answer::add);
        avps.forEach(answer::add);
        return answer.build();
    }

    public Avp originStateId() {
        return Avps.ORIGIN_STATE_ID.of(identifiers.originStateId());
    }

    public Answer errorAnswer(Request request, RequestSource source, InvalidMessageException fault) {
        return errorAnswer(request, source, fault.resultCode(), String.valueOf(fault.getMessage()), fault.failedAvps());
    }

    public Answer errorAnswer(Request request, RequestSource source, ResultCode result, String text, List<Avp> failed) {
        FAULTS.info(
                "Answered " + result + " to command " + request.commandCode() + " from " + source.name() + ". " + text);
        return new ErrorAnswers(this, request, result, text, List.of()).build(failed, source.maxAnswerLength());
    }

    /** An answer that another node made, or that was sent before, as the answer to this request. */
    public Answer relayed(Request request, RequestSource source, Answer answer) {
        if (answer.length() <= source.maxAnswerLength()) {
            return answer.withIds(request.hopByHopId(), request.endToEndId());
        }
        String text = "The answer is too long. " + tooLong(answer, source.maxAnswerLength());
        return errorAnswer(request, source, ResultCode.UNABLE_TO_COMPLY, text, List.of());
    }

    public String tooLong(Message message, int limit) {
        return "It has " + message.length() + " octets, over the limit of " + limit + " that "
                + (limit == config.get(TransportSettings.MAX_MESSAGE_SIZE)
                        ? "maxMessageSize"
                        : "the kernel's net.core.wmem_max")
                + " sets";
    }

    /** RFC 6733 section 5.6.4; both names are in lower case. */
    public boolean winsElectionAgainst(String host) {
        return config.originHost().compareTo(host) > 0;
    }
}
