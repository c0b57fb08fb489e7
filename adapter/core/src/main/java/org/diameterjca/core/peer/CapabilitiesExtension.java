package org.diameterjca.core.peer;

import java.util.List;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;

/** Something that has its own AVPs in the capabilities exchange. It is called on event loops. */
public interface CapabilitiesExtension {
    /** What our CER and CEA carry. */
    List<Avp> advertisement();

    /** The CER or CEA of an admitted peer, whose host is in lower case. */
    void onCapabilities(String host, Message message);
}
