package org.eegflow.cli.cluster;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.eegflow.cli.embedded.EmbeddedBroker;
import org.eegflow.cli.embedded.EmbeddedRegistry;

/** The cluster's promises on the embedded broker and registry. */
class EmbeddedClusterTest extends ClusterContract {

  @Override
  List<String> startCluster(Path folder) throws Exception {
    EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("kafka"), 0, Map.of());
    open.push(broker);
    EmbeddedRegistry registry = EmbeddedRegistry.storedIn(broker.bootstrap(), 0);
    open.push(registry);
    return List.of(broker.bootstrap(), registry.url());
  }
}
