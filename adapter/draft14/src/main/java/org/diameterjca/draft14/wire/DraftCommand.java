package org.diameterjca.draft14.wire;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.diameterjca.core.config.value.Application;

/** The draft's requests and indications (section 2.3.1), each with its answer and its command in the RFCs. */
public enum DraftCommand {
    AA(265, 266, Extension.NASREQ, 265),
    EAP(268, 269, Extension.NASREQ, 268),
    EAP_INDICATION(270, 0, Extension.NASREQ, 258),
    ACCOUNTING(271, 272, Extension.ACCOUNTING, 271),
    TERMINATION_INDICATION(274, 0, Extension.BASE, 274),
    TERMINATION(275, 276, Extension.BASE, 275),
    MOBILE_NODE(260, 261, Extension.MOBILE_IP, 0),
    HOME_AGENT(262, 263, Extension.MOBILE_IP, 0),
    RESOURCE_QUERY(277, 278, Extension.RESOURCE_MANAGEMENT, 0),
    ACCOUNTING_POLL(273, 0, Extension.ACCOUNTING, 0),
    ACCOUNTING_STATUS(279, 0, Extension.ACCOUNTING, 0);

    public static final int DEVICE_REBOOT = 257;
    public static final int MESSAGE_REJECT = 259;
    public static final int CHALLENGE = 267;
    public static final long NASREQ_APPLICATION = 1;
    public static final long EAP_APPLICATION = 5;

    /** The values of Extension-Id (section 2.6.3). */
    public static final class Extension {
        public static final int BASE = 0;
        public static final int NASREQ = 1;
        public static final int SECURITY = 2;
        public static final int RESOURCE_MANAGEMENT = 3;
        public static final int MOBILE_IP = 4;
        public static final int ACCOUNTING = 5;

        private Extension() {}
    }

    private static final List<DraftCommand> ALL = List.of(values());
    private static final Set<Long> TRANSLATED_APPLICATIONS =
            Set.of(Application.BASE, NASREQ_APPLICATION, Application.BASE_ACCOUNTING, EAP_APPLICATION);

    public final int request;
    public final int answer;
    public final int extension;
    private final int counterpart;

    DraftCommand(int request, int answer, int extension, int counterpart) {
        this.request = request;
        this.answer = answer;
        this.extension = extension;
        this.counterpart = counterpart;
    }

    public static Optional<DraftCommand> ofRequest(int draftCode) {
        return ALL.stream().filter(each -> each.request == draftCode).findFirst();
    }

    public static Optional<DraftCommand> of(long applicationId, int commandCode) {
        return ALL.stream()
                .filter(each -> each.commandCode() == commandCode)
                .filter(each -> each.isUnread()
                        ? applicationId == Application.dialectOnly(each.extension)
                        : TRANSLATED_APPLICATIONS.contains(applicationId))
                .findFirst();
    }

    public static boolean isAnswer(int draftCode) {
        return draftCode != 0 && ALL.stream().anyMatch(each -> each.isAnsweredBy(draftCode));
    }

    public boolean isAnsweredBy(int draftCode) {
        return draftCode == answer || draftCode == MESSAGE_REJECT || (draftCode == CHALLENGE && isLogin());
    }

    /** Only its number is known, so it is relayed as it is. */
    public boolean isUnread() {
        return counterpart == 0;
    }

    public boolean isIndication() {
        return answer == 0;
    }

    public boolean isLogin() {
        return this == AA || this == EAP;
    }

    /** In the message that beans and routes see. */
    public int commandCode() {
        return isUnread() ? request : counterpart;
    }
}
