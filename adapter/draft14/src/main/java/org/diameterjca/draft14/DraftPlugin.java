package org.diameterjca.draft14;

import java.util.List;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.DialectPolicy;
import org.diameterjca.draft14.config.DraftSettings;
import org.jspecify.annotations.Nullable;

/** Plugs draft-14 into a node, as a wire dialect. */
public final class DraftPlugin implements Plugin, Extension.Factory, DialectPolicy.Reader {
    @Override
    public List<Class<?>> settings() {
        return List.of(DraftSettings.class);
    }

    @Override
    public boolean hasTransport(SettingReader settings) {
        return !settings.get(DraftSettings.LISTEN).isEmpty();
    }

    @Override
    public DialectPolicy readPolicy(SettingReader settings, @Nullable String peerName) {
        return DraftSettings.policy(settings, peerName);
    }

    @Override
    public Extension newExtension(NodeContext node) {
        DraftDialect dialect = new DraftDialect(node);
        node.monitor().showDrops("draft", dialect::drops);
        return dialect;
    }
}
