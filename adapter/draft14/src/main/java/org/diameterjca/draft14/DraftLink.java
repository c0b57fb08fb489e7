package org.diameterjca.draft14;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.transport.Link;
import org.diameterjca.draft14.config.DraftConfig;
import org.diameterjca.draft14.translation.DeviceRebootInd;
import org.diameterjca.draft14.translation.MessageWriter;
import org.diameterjca.draft14.translation.NaiMapping;
import org.diameterjca.draft14.translation.Rfc6733Messages;
import org.diameterjca.draft14.wire.BadMessageException;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.DraftFrameDecoder;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;
import org.jspecify.annotations.Nullable;

/**
 * A draft connection, as a link of RFC 6733. The two DRIs (section 2.5) appear as CER and CEA, so that peers of both
 * wires are admitted, dialled and failed over alike.
 */
final class DraftLink extends TranslatedLink implements Link.Listener {
    private static final int CAPABILITIES_EXCHANGE = 257;
    private static final int DEVICE_WATCHDOG = 280;
    private static final int DISCONNECT_PEER = 282;

    private final DraftConnection hop;
    private final DraftContext shared;
    private final @Nullable PeerConfig dialled;
    private final DraftFrameDecoder framer;
    private final DraftServerTransactions serving;
    private final DraftClientTransactions clientTransactions;
    private @Nullable Listener listener;
    private @Nullable DraftMessage ownDri;
    private @Nullable DraftMessage peersDri;
    private boolean driWasSentAgain;
    private boolean closedByOwner;

    /** {@code dialled} is null if the peer dialled us. */
    DraftLink(DraftConnection hop, @Nullable PeerConfig dialled) {
        super(hop.link);
        this.hop = hop;
        this.shared = hop.shared;
        this.dialled = dialled;
        this.framer = new DraftFrameDecoder(shared.firstMessages);
        this.serving = new DraftServerTransactions(hop);
        this.clientTransactions = new DraftClientTransactions(hop, this::deliver);
        if (dialled != null) {
            hop.protection.useDelta(Objects.requireNonNullElse(shared.deltas.getIfPresent(dialled.host()), 0));
        }
    }

    /** Takes the link's octets and events over. */
    DraftLink start() {
        link.setListener(this);
        link.divert(this::read);
        link.keepAlive(shared.local.config().get(Timers.WATCHDOG_INTERVAL));
        return this;
    }

    /** Sends our DRI, unless that is done. */
    void sendDri(Message capabilities) {
        if (ownDri == null) {
            NodeConfig config = shared.local.config();
            ownDri = DeviceRebootInd.write(
                    shared.random.nextInt(),
                    capabilities,
                    config.plugins(Plugin.class).stream().anyMatch(plugin -> plugin.securesEndToEnd(config)));
            hop.send(ownDri);
        }
    }

    private void read(ByteBuffer input) {
        byte[] frame;
        try {
            frame = framer.next(input);
        } catch (BadMessageException dropped) {
            shared.drop(dropped, hop);
            if (dropped.kind != DraftDropCause.BUSY) {
                link.abort();
                end(String.valueOf(dropped.getMessage()));
            }
            return;
        }
        try {
            if (frame != null) {
                receive(DraftMessage.decode(frame), frame);
            }
        } catch (BadMessageException dropped) {
            shared.drop(dropped, hop);
        }
    }

    private void receive(DraftMessage sealed, byte[] frame) throws BadMessageException {
        boolean isAnswer = DraftCommand.isAnswer(sealed.commandCode());
        if (dialled == null && !hop.hasPeerDri() && sealed.commandCode() == DraftCommand.DEVICE_REBOOT) {
            useKeysOf(sealed);
        }
        try {
            hop.protection.verify(sealed, frame);
        } catch (MessageRejectException unsupportedTransform) {
            if (!isAnswer) {
                hop.reject(sealed, unsupportedTransform);
            }
            throw new BadMessageException(DraftDropCause.BAD_ICV, String.valueOf(unsupportedTransform.getMessage()));
        }
        if (isAnswer && sealed.result() == ResultCodeMapping.TIMEOUT && sendAgain(sealed)) {
            return;
        }
        if (!hop.protection.isFresh(sealed, isAnswer)) {
            String problem = "Timestamp is more than " + ValueParsers.format(shared.protection.maxAge())
                    + " from the clock of " + shared.names.own().host();
            if (!isAnswer) {
                hop.reject(
                        sealed,
                        new MessageRejectException(
                                ResultCodeMapping.TIMEOUT,
                                problem,
                                sealed.all(DraftAvpCode.TIMESTAMP).get(0)));
            }
            throw new BadMessageException(DraftDropCause.STALE, "its " + problem);
        }
        dispatch(sealed, isAnswer);
    }

    private void dispatch(DraftMessage sealed, boolean isAnswer) throws BadMessageException {
        if (sealed.commandCode() == DraftCommand.MESSAGE_REJECT && isAboutOurDri(sealed)) {
            closeBecause("it rejected our DRI with result " + sealed.result() + ". " + sealed.resultText());
        } else if (sealed.commandCode() == DraftCommand.DEVICE_REBOOT) {
            onDri(sealed);
        } else if (!hop.hasPeerDri()) {
            closeBecause("its first message is command " + sealed.commandCode() + ", not a DRI");
        } else if (isAnswer) {
            onAnswer(sealed);
        } else {
            onRequest(sealed);
        }
    }

    /** Whose keys count is known only now. A translating peer is admitted by the name in its envelope. */
    private void useKeysOf(DraftMessage dri) {
        String host;
        try {
            host = DeviceRebootInd.read(NaiMapping.Name::of, dri, link.remoteAddress())
                    .name()
                    .host();
        } catch (MessageRejectException stillEncryptedOrFaulty) {
            DraftAvp name = dri.hostName();
            host = name == null
                    ? ""
                    : NaiMapping.Name.of(name.text()).lowerCase().host();
        }
        hop.protection.useKeys(
                DraftConfig.Policy.of(shared.router.peers().policyOf(host)).keys());
    }

    private boolean isAboutOurDri(DraftMessage reject) {
        return ownDri != null && ownDri.identifier() == reject.identifier();
    }

    /** After result 7, once (section 7.3). */
    private boolean sendAgain(DraftMessage timeout) {
        boolean sent;
        if (isAboutOurDri(timeout)) {
            sent = !driWasSentAgain && hop.protection.adoptTimeOf(timeout) && hop.send(Objects.requireNonNull(ownDri));
            driWasSentAgain = true;
        } else {
            DraftClientTransactions.Awaited awaited = hop.hasPeerDri() ? shared.answerRouter.find(timeout, hop) : null;
            sent = awaited != null
                    && awaited.asker().equals(clientTransactions)
                    && clientTransactions.sendAgain(awaited, timeout);
        }
        if (sent && dialled != null) {
            shared.deltas.put(dialled.host(), hop.protection.delta());
        }
        return sent;
    }

    private void onDri(DraftMessage sealed) {
        if (hop.hasPeerDri()) {
            closeBecause("it sent another DRI, so it has rebooted");
            return;
        }
        DraftMessage dri = sealed;
        try {
            dri = hop.protection.unseal(sealed);
            DeviceRebootInd peerDri = DeviceRebootInd.read(shared.names::origin, dri, link.remoteAddress());
            checkName(peerDri.name().host());
            hop.greetedBy(peerDri);
        } catch (MessageRejectException fault) {
            hop.reject(dri, fault);
            closeBecause("its DRI is faulty. " + fault.getMessage());
            return;
        }
        peersDri = dri;
        framer.use(shared.laterMessages);
        List<Avp> avps = hop.peer().capabilities();
        if (dialled == null) {
            deliver(Rfc6733Messages.message(
                    Rfc6733Messages.REQUEST, CAPABILITIES_EXCHANGE, Application.BASE, 0, dri.identifier(), avps));
            return;
        }
        Answer cea = ((Answer) Rfc6733Messages.message(0, CAPABILITIES_EXCHANGE, Application.BASE, 0, 0, avps))
                .plus(Avps.RESULT_CODE.of(ResultCode.SUCCESS));
        boolean nameless = AddressOnlyHost.named(dialled.host()).isPresent();
        deliver(nameless ? cea.with(Avps.ORIGIN_HOST.of(dialled.host())) : cea);
        if (!hop.hasEnded() && !nameless) {
            shared.answerRouter.add(hop);
        }
    }

    private void checkName(String host) throws MessageRejectException {
        boolean nameless =
                dialled != null && AddressOnlyHost.named(dialled.host()).isPresent();
        // An encrypted envelope could name another host than the one whose keys were checked.
        if (dialled == null
                ? !hasKeysOf(host)
                : (nameless && !shared.router.peers().admits(host))) {
            throw new MessageRejectException(ResultCodeMapping.AUTHORIZATION_REJECTED, host + " is not admitted here");
        }
    }

    private boolean hasKeysOf(String host) {
        return DraftConfig.Policy.of(shared.router.peers().policyOf(host))
                .keys()
                .equals(hop.protection.keys());
    }

    private void onRequest(DraftMessage sealed) {
        DraftMessage message = sealed;
        try {
            message = hop.protection.unseal(sealed);
            deliver(serving.receive(message));
        } catch (MessageRejectException fault) {
            hop.reject(message, fault);
        }
    }

    private void onAnswer(DraftMessage sealed) throws BadMessageException {
        DraftMessage answer;
        try {
            answer = hop.protection.unseal(sealed);
        } catch (MessageRejectException fault) {
            if (sealed.commandCode() != DraftCommand.MESSAGE_REJECT) {
                hop.reject(sealed, fault);
            }
            DraftClientTransactions.Awaited awaited = shared.answerRouter.find(sealed, hop);
            if (awaited != null && awaited.asker().equals(clientTransactions)) {
                clientTransactions.fail(awaited, fault);
            }
            return;
        }
        DraftClientTransactions.Awaited awaited = shared.answerRouter.find(answer, hop);
        if (awaited == null) {
            shared.answerRouter.relay(answer, hop);
        } else if (awaited.asker().equals(clientTransactions)) {
            clientTransactions.complete(awaited, answer, hop);
        } else {
            awaited.asker().hop().later(() -> awaited.asker().complete(awaited, answer, hop));
        }
    }

    private void deliver(Message message) {
        if (!hop.hasEnded()) {
            Objects.requireNonNull(listener).onMessage(message);
        }
    }

    @Override
    public void send(Message message) {
        if (!link.loop().isCurrent()) {
            hop.later(() -> send(message));
        } else if (message.applicationId() == Application.BASE && !message.isProxiable() && isPeerCommand(message)) {
            sendPeerCommand(message);
        } else if (message instanceof Request request) {
            clientTransactions.send(request);
        } else {
            serving.answer((Answer) message);
        }
    }

    private static boolean isPeerCommand(Message message) {
        int code = message.commandCode();
        return code == CAPABILITIES_EXCHANGE || code == DEVICE_WATCHDOG || code == DISCONNECT_PEER;
    }

    /** The draft has no DWR, and ends a connection without a word. */
    private void sendPeerCommand(Message message) {
        if (message.commandCode() == DISCONNECT_PEER) {
            closeBecause("it was closed");
        } else if (message instanceof Answer refusal && !refusal.isSuccess()) {
            hop.send(MessageWriter.answer(shared.names, refusal, Objects.requireNonNull(peersDri), null, List.of()));
        } else if (message instanceof Answer
                && message.commandCode() == CAPABILITIES_EXCHANGE
                && !hasKeysOf(hop.peer().name().host())) {
            closeBecause("a reload has changed its keys");
        } else if (message.commandCode() == CAPABILITIES_EXCHANGE) {
            sendDri(message);
            if (message instanceof Answer) {
                shared.answerRouter.add(hop);
            }
        }
    }

    private void closeBecause(String reason) {
        link.close();
        end(reason);
    }

    /** Later, because the listener's own call may have led here. */
    private void end(String reason) {
        cleanUp();
        hop.later(() -> {
            if (!closedByOwner) {
                Objects.requireNonNull(listener).onClosed(reason);
            }
        });
    }

    private void cleanUp() {
        hop.end();
        framer.endMessage();
        clientTransactions.forgetAll();
        shared.answerRouter.remove(hop);
    }

    @Override
    public void onClosed(String reason) {
        cleanUp();
        Objects.requireNonNull(listener).onClosed(reason);
    }

    @Override
    public void onMessage(Message message) {
        throw new IllegalStateException("A diverted link decodes nothing");
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        throw new IllegalStateException("A diverted link decodes nothing");
    }

    @Override
    public void close() {
        closedByOwner = true;
        link.close();
        cleanUp();
    }

    @Override
    public void abort() {
        closedByOwner = true;
        link.abort();
        cleanUp();
    }

    @Override
    public void setListener(Listener newListener) {
        listener = newListener;
    }

    @Override
    public void forget(int hopByHopId) {
        clientTransactions.forget(hopByHopId);
    }
}
