package dev.belfry.acceptance.bridges;

import java.nio.file.Path;

class JetStreamContractTest extends BridgeContract {
  @Override
  Backbone backbone(Path folder) throws Exception {
    return new OnJetStream(folder);
  }
}
