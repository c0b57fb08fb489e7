package org.diameterjca.draft14.wire;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;

/** The Proxy-State AVP (section 6.2.1): an address in 128 bits, then its author's data. */
public final class ProxyState {
    private static final int ADDRESS = 16;
    private static final int IPV4_START = 12;

    /** Tells this run's states from others with the same address. */
    private final long mark;

    public ProxyState(long mark) {
        this.mark = mark;
    }

    /** The state itself is in our table, under the message's Identifier. */
    public DraftAvp own(InetAddress local) {
        byte[] address = local.getAddress();
        return DraftAvp.of(
                DraftAvpCode.PROXY_STATE,
                ByteBuffer.allocate(ADDRESS + Long.BYTES)
                        .put(ADDRESS - address.length, address)
                        .putLong(ADDRESS, mark)
                        .array());
    }

    public boolean isOwn(DraftAvp state) {
        return state.data().length == ADDRESS + Long.BYTES
                && ByteBuffer.wrap(state.data()).getLong(ADDRESS) == mark;
    }

    /** An IPv4 address follows 96 zeros, or 64 zeros and 32 ones, or is mapped as in RFC 4291. */
    public static boolean names(DraftAvp state, InetAddress host) {
        byte[] data = state.data();
        byte[] address = host.getAddress();
        if (data.length < ADDRESS
                || !Arrays.equals(data, ADDRESS - address.length, ADDRESS, address, 0, address.length)) {
            return false;
        }
        ByteBuffer prefix = ByteBuffer.wrap(data, 0, IPV4_START);
        return address.length == ADDRESS
                || (prefix.getLong() == 0 && Set.of(0, -1, 0xffff).contains(prefix.getInt()));
    }
}
