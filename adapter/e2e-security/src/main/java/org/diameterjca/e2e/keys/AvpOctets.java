package org.diameterjca.e2e.keys;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.function.Predicate;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.support.AvpLists;

/** What signing needs of AVPs and their octets. */
public final class AvpOctets {
    private static final int FLAGS = 4;
    private static final int P_BIT = 0x20;

    private AvpOctets() {}

    /** The same AVPs, with the P bit on the chosen ones alone. */
    public static List<Avp> protecting(List<Avp> avps, Predicate<Avp> chosen) {
        byte[] octets = AvpLists.encode(avps);
        int at = FLAGS;
        for (Avp avp : avps) {
            octets[at] = (byte) (chosen.test(avp) ? octets[at] | P_BIT : octets[at] & ~P_BIT);
            at += (avp.length() + 3) & ~3;
        }
        return AvpLists.decode(octets);
    }

    public static List<Avp> unprotected(List<Avp> avps) {
        return protecting(avps, avp -> false);
    }

    public static Message replace(Message message, List<Avp> avps) {
        return message instanceof Request request ? request.withAvps(avps) : ((Answer) message).withAvps(avps);
    }

    public static byte[] sha256(byte[] octets) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(octets);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
