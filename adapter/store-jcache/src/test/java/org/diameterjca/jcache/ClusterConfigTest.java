package org.diameterjca.jcache;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;

class ClusterConfigTest {
    @Test
    void onlyTheCacheManagerIsNeeded() {
        assertThat(SimulatedNode.config("").get(ClusterConfig.CLUSTER).orElse(null))
                .isNull();
        assertThat(SimulatedNode.config("clusterCacheManager=payara/CacheManager")
                        .get(ClusterConfig.CLUSTER)
                        .orElse(null))
                .isEqualTo(new ClusterConfig("payara/CacheManager", "diameter-sessions", Duration.ofSeconds(2)));
        assertThat(SimulatedNode.config("CLUSTERcachemanager=java:/M clusterCache=Aaa clusterTimeout=500ms")
                        .get(ClusterConfig.CLUSTER)
                        .orElse(null))
                .isEqualTo(new ClusterConfig("java:/M", "Aaa", Duration.ofMillis(500)));
    }

    @Test
    void theCacheManagerIsTheServersOwn() {
        assertThatThrownBy(() -> SimulatedNode.config("clusterCacheManager=ldap://grid.example/m"))
                .hasMessageContaining("is not a name in the server's own JNDI");
    }

    @Test
    void halfAClusterIsAnError() {
        assertThatThrownBy(() -> SimulatedNode.config("clusterCache=aaa"))
                .hasMessageContaining("clusterCacheManager: it is required");
        assertThatThrownBy(() -> SimulatedNode.config("clusterCashManager=m"))
                .hasMessageContaining("did you mean clusterCacheManager?");
    }
}
