package dev.belfry.acceptance.bridges;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class KafkaContractTest extends BridgeContract {
  @Override
  Backbone backbone(Path folder) {
    return new OnKafka();
  }
}
