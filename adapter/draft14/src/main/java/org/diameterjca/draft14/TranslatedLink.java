package org.diameterjca.draft14;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** What a translated link leaves to the link below it. */
abstract class TranslatedLink implements Link {
    final Link link;

    TranslatedLink(Link link) {
        this.link = link;
    }

    @Override
    public final boolean isTranslated() {
        return true;
    }

    @Override
    public final EventLoop loop() {
        return link.loop();
    }

    @Override
    public final void moveTo(EventLoop target, Runnable arrived) {
        link.moveTo(target, arrived);
    }

    @Override
    public final void divert(@Nullable Consumer<ByteBuffer> reader) {
        link.divert(reader);
    }

    @Override
    public final void sendOctets(byte[] message, boolean isAnswer) {
        link.sendOctets(message, isAnswer);
    }

    @Override
    public final void keepAlive(Duration idle) {
        link.keepAlive(idle);
    }

    @Override
    public final int maxSendLength() {
        return link.maxSendLength();
    }

    @Override
    public final void allowUnordered() {
        // The draft wants delivery in order (section 1.0).
    }

    @Override
    public final List<InetAddress> localAddresses() {
        return link.localAddresses();
    }

    @Override
    public final InetAddress remoteAddress() {
        return link.remoteAddress();
    }

    @Override
    public final List<InetAddress> remoteAddresses() {
        return link.remoteAddresses();
    }

    @Override
    public final boolean isCongested() {
        return link.isCongested();
    }

    /** The draft has no way to start TLS later. */
    @Override
    public final Security security() {
        return link.security() == Security.TLS ? Security.TLS : Security.CLEAR;
    }

    @Override
    public final void startTls(boolean client, @Nullable String host, Runnable secured) {
        link.startTls(client, host, secured);
    }

    @Override
    public final Optional<String> certificateProblem(String host) {
        return link.certificateProblem(host);
    }

    @Override
    public final String toString() {
        return link + " in draft-14";
    }
}
