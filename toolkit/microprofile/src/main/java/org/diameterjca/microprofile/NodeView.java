package org.diameterjca.microprofile;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.PeerStatus;

/**
 * The node as one application sees it at one moment.
 *
 * @param node empty while the adapter is not running
 * @param missingBeans the expected beans that no node delivers to
 */
record NodeView(Optional<NodeStatus> node, List<String> missingBeans) {
    /**
     * Of several nodes, it takes the one that is named, or else the first that has a bean of the application.
     *
     * @param expected the names of classes, with or without their package
     */
    static NodeView of(
            List<NodeStatus> nodes,
            Optional<String> originHost,
            Collection<String> expected,
            Predicate<String> isOwnBean) {
        List<String> serving = nodes.stream().flatMap(NodeView::beansOf).toList();
        Optional<NodeStatus> node = originHost.isPresent()
                ? nodes.stream()
                        .filter(each -> each.originHost().equalsIgnoreCase(originHost.get()))
                        .findFirst()
                : nodes.stream()
                        .filter(each -> nodes.size() > 1 && beansOf(each).anyMatch(isOwnBean))
                        .findFirst()
                        .or(() -> nodes.stream().findFirst());
        return new NodeView(
                node,
                expected.stream()
                        .filter(name ->
                                serving.stream().noneMatch(bean -> bean.equals(name) || bean.endsWith("." + name)))
                        .distinct()
                        .sorted()
                        .toList());
    }

    private static Stream<String> beansOf(NodeStatus node) {
        return node.queues().stream().map(NodeStatus.BeanQueue::bean);
    }

    boolean isReady() {
        return missingBeans.isEmpty() && node.filter(NodeStatus::isReady).isPresent();
    }

    long peersIn(PeerStatus.State state) {
        return node.stream()
                .flatMap(status -> status.peers().stream())
                .filter(peer -> peer.state() == state)
                .count();
    }
}
