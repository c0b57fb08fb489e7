package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import org.diameterjca.draft14.DraftPeer;
import org.junit.jupiter.api.Tag;

@Tag(SctpGuest.TAG)
class SctpDraft extends DraftConnections {
    SctpDraft() {
        super(Protocol.SCTP);
    }

    @Override
    DraftPeer connect(int port, String name) throws IOException {
        SctpChannel channel = SctpChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0, 0);
        return new DraftPeer(
                new DraftPeer.Wire() {
                    @Override
                    public void write(byte[] octets) throws IOException {
                        channel.send(ByteBuffer.wrap(octets), MessageInfo.createOutgoing(null, 0));
                    }

                    @Override
                    public byte[] read() throws IOException {
                        ByteBuffer message = ByteBuffer.allocate(1 << 16);
                        MessageInfo info = channel.receive(message, null, null);
                        assertThat(List.of(info.isComplete(), info.isUnordered(), info.payloadProtocolID()))
                                .containsExactly(true, false, 0);
                        return Arrays.copyOf(message.array(), message.position());
                    }

                    @Override
                    public void close() throws IOException {
                        channel.close();
                    }
                },
                name,
                InstantSource.system());
    }
}
