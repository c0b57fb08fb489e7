package org.diameterjca.draft14.translation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.diameterjca.draft14.wire.ResultCodeMapping;

/**
 * What a peer says of itself in its Device-Reboot-Ind (section 2.6).
 *
 * @param translates whether it writes and reads {@link EnvelopeAvps}
 * @param capabilities the AVPs of the CER or CEA that stands for the DRI
 */
public record DeviceRebootInd(
        NaiMapping.Name name,
        List<InetAddress> addresses,
        Set<Integer> extensions,
        boolean translates,
        List<Avp> capabilities) {
    private static final Set<Long> REWRITTEN = Set.of(
            Avps.RESULT_CODE.code(),
            Avps.HOST_IP_ADDRESS.code(),
            Avps.PRODUCT_NAME.code(),
            Avps.VENDOR_ID.code(),
            Avps.FIRMWARE_REVISION.code());

    /** From our CER or CEA. */
    public static DraftMessage write(int identifier, Message capabilities, boolean secure) {
        List<DraftAvp> avps = new ArrayList<>();
        avps.add(DraftAvp.of(DraftAvpCode.COMMAND, DraftCommand.DEVICE_REBOOT));
        avps.add(DraftAvp.of(
                DraftAvpCode.HOST_NAME, NaiMapping.Name.originOf(capabilities).nai()));
        capabilities
                .getAll(Avps.HOST_IP_ADDRESS)
                .forEach(address -> avps.add(DraftAvp.of(DraftAvpCode.HOST_IP_ADDRESS, address.octets())));
        avps.add(DraftAvp.of(
                DraftAvpCode.VENDOR_NAME,
                0,
                0,
                capabilities.get(Avps.PRODUCT_NAME).getBytes(UTF_8)));
        extensionsOf(capabilities, secure).forEach(id -> avps.add(DraftAvp.of(DraftAvpCode.EXTENSION_ID, id)));
        for (Avp avp : capabilities.avps()) {
            if (avp.is(Avps.FIRMWARE_REVISION)) {
                avps.add(DraftAvp.of(DraftAvpCode.FIRMWARE_REVISION, 0, 0, avp.data()));
            } else if (avp.vendorId() != 0 || !REWRITTEN.contains(avp.code())) {
                avps.add(EnvelopeAvps.carry(avp));
            }
        }
        avps.sort(Comparator.comparing(avp -> avp.vendor() != 0));
        return new DraftMessage(identifier, avps);
    }

    private static Set<Integer> extensionsOf(Message capabilities, boolean secure) {
        List<Long> auth = capabilities.getAll(Avps.AUTH_APPLICATION_ID);
        List<Long> accounting = capabilities.getAll(Avps.ACCT_APPLICATION_ID);
        boolean relay = auth.contains(Application.RELAY);
        Set<Integer> ids = new TreeSet<>();
        if (relay || auth.contains(DraftCommand.NASREQ_APPLICATION) || auth.contains(DraftCommand.EAP_APPLICATION)) {
            ids.add(DraftCommand.Extension.NASREQ);
        }
        if (relay || !accounting.isEmpty()) {
            ids.add(DraftCommand.Extension.ACCOUNTING);
        }
        if (secure) {
            ids.add(DraftCommand.Extension.SECURITY); // draft-calhoun-diameter-proxy-04 section 4.1
        }
        if (relay) {
            ids.addAll(List.of(DraftCommand.Extension.RESOURCE_MANAGEMENT, DraftCommand.Extension.MOBILE_IP));
        }
        return ids;
    }

    /** Only Host-Name is demanded. A peer that names no extension is taken for a NAS. */
    public static DeviceRebootInd read(Function<String, NaiMapping.Name> names, DraftMessage dri, InetAddress remote)
            throws MessageRejectException {
        DraftAvp hostName = dri.hostName();
        if (hostName == null) {
            throw MessageRejectException.missing(DraftAvpCode.HOST_NAME, "Host-Name");
        }
        Set<InetAddress> addresses = new LinkedHashSet<>(List.of(remote));
        Set<Integer> extensions = new TreeSet<>();
        List<Avp> carried = new ArrayList<>();
        for (DraftAvp avp : dri.avps()) {
            if (avp.is(DraftAvpCode.HOST_IP_ADDRESS) || avp.is(DraftAvpCode.OLD_HOST_IP_ADDRESS)) {
                addresses.add(avp.address());
            } else if (avp.is(DraftAvpCode.EXTENSION_ID)) {
                extensions.add(avp.integer());
            } else if (EnvelopeAvps.is(avp, EnvelopeAvps.RFC_AVP)) {
                carried.add(EnvelopeAvps.carried(avp));
            } else if (avp.isMandatory() && !isUnderstood(avp)) {
                throw new MessageRejectException(
                        ResultCodeMapping.AVP_UNSUPPORTED,
                        "AVP " + Integer.toUnsignedString(avp.code()) + " is unknown and has the M bit",
                        avp);
            }
        }
        if (extensions.isEmpty()) {
            extensions.addAll(List.of(DraftCommand.Extension.NASREQ, DraftCommand.Extension.ACCOUNTING));
        }
        boolean translates =
                NaiMapping.Name.originOf(Group.of(carried)).isSpelled(hostName.text()) && !carried.isEmpty();
        List<Avp> avps = new ArrayList<>(translates ? carried : MessageReader.origin(names.apply(hostName.text())));
        addresses.forEach(address -> avps.add(Avps.HOST_IP_ADDRESS.of(Address.of(address))));
        avps.add(Avps.VENDOR_ID.of(0L));
        avps.add(Avps.PRODUCT_NAME.of(dri.all(DraftAvpCode.VENDOR_NAME).stream()
                .map(name -> name.text().replace("\0", ""))
                .findFirst()
                .orElse("")));
        extensions.forEach(id -> avps.addAll(applications(id, translates)));
        return new DeviceRebootInd(
                NaiMapping.Name.originOf(Group.of(avps)).lowerCase(),
                List.copyOf(addresses),
                extensions,
                translates,
                avps);
    }

    private static boolean isUnderstood(DraftAvp avp) {
        return avp.isForOneHop()
                || Translation.isAddressing(avp)
                || avp.is(DraftAvpCode.VENDOR_NAME)
                || avp.is(DraftAvpCode.FIRMWARE_REVISION)
                || avp.is(DraftAvpCode.SESSION_ID)
                || (avp.vendor() == 0 && avp.code() < DraftAvpCode.COMMAND && Rfc6733Messages.isKnown(avp.code(), 0));
    }

    /** A translating peer has named its applications itself. */
    private static List<Avp> applications(int extension, boolean translates) {
        Avp unread = Avps.AUTH_APPLICATION_ID.of(Application.dialectOnly(extension & 0xff));
        return switch (extension) {
            case DraftCommand.Extension.NASREQ ->
                translates
                        ? List.of()
                        : List.of(
                                Avps.AUTH_APPLICATION_ID.of(DraftCommand.NASREQ_APPLICATION),
                                Avps.AUTH_APPLICATION_ID.of(DraftCommand.EAP_APPLICATION));
            case DraftCommand.Extension.ACCOUNTING ->
                translates
                        ? List.of(unread)
                        : List.of(
                                Avps.ACCT_APPLICATION_ID.of(DraftCommand.NASREQ_APPLICATION),
                                Avps.ACCT_APPLICATION_ID.of(Application.BASE_ACCOUNTING),
                                unread);
            case DraftCommand.Extension.RESOURCE_MANAGEMENT, DraftCommand.Extension.MOBILE_IP -> List.of(unread);
            default -> List.of();
        };
    }

    /** Section 2.6: no command goes to a peer that lacks its extension. A translating peer's applications say more. */
    public boolean takes(DraftCommand exchange) {
        return exchange.extension == DraftCommand.Extension.BASE
                || extensions.contains(exchange.extension)
                || (translates && !exchange.isUnread());
    }
}
