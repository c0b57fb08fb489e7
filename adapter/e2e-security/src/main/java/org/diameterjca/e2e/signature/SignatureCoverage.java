package org.diameterjca.e2e.signature;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.core.config.value.AvpId;
import org.diameterjca.e2e.config.RealmPolicy;

/** Which AVPs are signed, and by whom they must be. */
public final class SignatureCoverage {
    /** Agents add or change these, so they are never signed. */
    private static final List<AvpDefinition<?>> OF_AGENTS = List.of(
            Avps.ROUTE_RECORD, Avps.PROXY_INFO, Avps.PROXY_STATE, Avps.DRMP, Avps.OC_SUPPORTED_FEATURES, Avps.OC_OLR);

    /** Whatever the policy says, only the first signer speaks for these. */
    private static final List<AvpDefinition<?>> ESSENTIAL = List.of(
            Avps.SESSION_ID,
            Avps.ORIGIN_HOST,
            Avps.ORIGIN_REALM,
            Avps.DESTINATION_REALM,
            Avps.USER_NAME,
            Avps.RESULT_CODE,
            Avps.EXPERIMENTAL_RESULT);

    private SignatureCoverage() {}

    static boolean belongsToAgents(Avp avp) {
        return OF_AGENTS.stream().anyMatch(avp::is);
    }

    static boolean isEssential(Avp avp) {
        return ESSENTIAL.stream().anyMatch(avp::is);
    }

    /** Whether the first signer signs it. */
    static boolean includes(RealmPolicy policy, Avp avp) {
        return !belongsToAgents(avp)
                && (policy.signed().isEmpty() || isReserved(policy, avp) || avp.is(Avps.DESTINATION_HOST));
    }

    private static boolean isReserved(RealmPolicy policy, Avp avp) {
        return isEssential(avp) || policy.signed().contains(AvpId.of(avp)) || policy.encrypts(avp);
    }

    /** Nobody may add an AVP of a kind that an earlier signer has signed, or that is the first signer's to sign. */
    public static void check(SignedMessage signed, List<Avp> decrypted, RealmPolicy policy, SecureAvps codes) {
        Map<AvpId, String> signers = new HashMap<>();
        String first = signed.first().signer();
        Stream.concat(signed.first().avps().avps().stream(), decrypted.stream())
                .forEach(avp -> signers.put(AvpId.of(avp), first));
        for (SignedSection section :
                signed.sections().subList(1, signed.sections().size())) {
            List<Avp> added = section.avps().avps().stream()
                    .filter(avp ->
                            !avp.is(codes.nextHop) && !avp.is(codes.certificate) && !avp.is(codes.certificateUrl))
                    .toList();
            for (Avp avp : added) {
                checkAddition(avp, "from " + section.signer(), signers, codes);
                if (isReserved(policy, avp) || codes.includes(avp) || avp.is(Avps.DESTINATION_HOST)) {
                    throw E2eFaults.notAllowed(
                            avp, codes.nameOf(avp) + " must be signed by " + first + ", not by " + section.signer());
                }
            }
            added.forEach(avp -> signers.put(AvpId.of(avp), section.signer()));
        }
        for (Avp avp : signed.unsigned()) {
            if (!belongsToAgents(avp)) {
                checkAddition(avp, "that is unsigned", signers, codes);
                if (codes.includes(avp) || (includes(policy, avp) && !avp.is(Avps.DESTINATION_HOST))) {
                    throw E2eFaults.notAllowed(avp, codes.nameOf(avp) + " must be signed");
                }
            }
        }
    }

    private static void checkAddition(Avp avp, String which, Map<AvpId, String> signers, SecureAvps codes) {
        String signer = signers.get(AvpId.of(avp));
        if (signer != null) {
            throw E2eFaults.notAllowed(
                    avp, codes.nameOf(avp) + " is signed by " + signer + ", and has another copy " + which);
        }
    }
}
