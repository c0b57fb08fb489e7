package org.diameterjca.stack.peer;

import static org.diameterjca.stack.config.value.ValueParsers.integerIn;
import static org.diameterjca.stack.config.value.ValueParsers.listOf;

import java.util.List;
import java.util.Set;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.Setting;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.config.value.ValueParsers;
import org.diameterjca.stack.metrics.NodeMonitor;
import org.diameterjca.stack.metrics.Repair;
import org.diameterjca.stack.peer.config.PeerPolicy;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.TransportSettings;
import org.jspecify.annotations.Nullable;

/** This node as its peers see it, and the rules by which it checks their messages. */
public final class LocalNode {
    public static final Setting<List<Application>> APPLICATIONS =
            Setting.of("applications", "", listOf(Application::parse), "To advertise besides the beans'.");
    public static final Setting<Boolean> STRICT_AVP_FLAGS =
            Setting.of("strictAvpFlags", "true", ValueParsers::bool, "Whether a wrong M bit gets 3009.");
    public static final Setting<Integer> MAX_GROUP_DEPTH =
            Setting.of("maxGroupDepth", "32", integerIn(1, 256), "How deep Grouped AVPs may nest.");

    private static final Log FAULTS = new Log("fault");
    private static final int FLAGS_OFFSET = 4;
    private static final int PROXIABLE = 0x40;

    private final IdentifierGenerator identifiers;
    private final NodeMonitor monitor;
    private final List<Avp> origin;

    private final Validator forRequests;
    private final Validator forOwnMessages;
    private final Validator forPeerRequests;
    private final Validator forAnswers;
    private volatile NodeConfig config;
    private volatile Set<Application> applications = Set.of();
    private volatile @Nullable CapabilitiesExtension extension;

    public LocalNode(NodeConfig config, IdentifierGenerator identifiers, NodeMonitor monitor) {
        this.monitor = monitor;
        this.config = config;
        this.identifiers = identifiers;
        this.origin = List.of(Avps.ORIGIN_HOST.of(config.originHost()), Avps.ORIGIN_REALM.of(config.originRealm()));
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

    /** Origin-Host and Origin-Realm. */
    public List<Avp> origin() {
        return origin;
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
    void validatePeerRequest(Request request) {
        Request plain = request.has(Avps.SESSION_ID) ? request.without(Avps.SESSION_ID) : request;
        if (plain.isProxiable()) {
            byte[] octets = plain.encode();
            octets[FLAGS_OFFSET] &= (byte) ~PROXIABLE;
            plain = (Request) Message.decode(octets);
        }
        forPeerRequests.validate(plain);
    }

    /** The message as this node reads it from a peer with that policy. */
    Message asReadFrom(PeerPolicy policy, Message message) {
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

    Set<Application> applications() {
        return applications;
    }

    void advertise(Set<Application> current) {
        applications = current;
    }

    /** Before the first connection. */
    public void use(CapabilitiesExtension added) {
        extension = added;
    }

    @Nullable
    CapabilitiesExtension extension() {
        return extension;
    }

    /** A CER, DWR, DPR or CUR. */
    Request peerRequest(int commandCode, int hopByHopId, List<Avp> avps) {
        Request.Builder request = Request.builder(
                commandCode == CapabilitiesUpdate.COMMAND ? CapabilitiesUpdate.APPLICATION : Application.BASE,
                commandCode);
        origin.forEach(request::add);
        avps.forEach(request::add);
        return request.build().withIds(hopByHopId, identifiers.nextEndToEndId());
    }

    Answer success(Request request, List<Avp> avps) {
        Answer.Builder answer = request.answer(ResultCode.SUCCESS);
        origin.forEach(answer::add);
        avps.forEach(answer::add);
        return answer.build();
    }

    Avp originStateId() {
        return Avps.ORIGIN_STATE_ID.of(identifiers.originStateId());
    }

    Answer errorAnswer(Request request, RequestSource sender, InvalidMessageException fault) {
        return errorAnswer(request, sender, fault.resultCode(), String.valueOf(fault.getMessage()), fault.failedAvps());
    }

    Answer errorAnswer(Request request, RequestSource sender, ResultCode result, String text, List<Avp> failed) {
        FAULTS.info(
                "Answered " + result + " to command " + request.commandCode() + " from " + sender.name() + ". " + text);
        return new ErrorAnswers(this, request, result, text, List.of()).build(failed, sender.maxAnswerLength());
    }

    String tooLong(Message message, int limit) {
        return "It has " + message.length() + " octets, over the limit of " + limit + " that "
                + (limit == config.get(TransportSettings.MAX_MESSAGE_SIZE)
                        ? "maxMessageSize"
                        : "the kernel's net.core.wmem_max")
                + " sets";
    }

    /** RFC 6733 section 5.6.4; both names are in lower case. */
    boolean winsElectionAgainst(String host) {
        return config.originHost().compareTo(host) > 0;
    }
}
