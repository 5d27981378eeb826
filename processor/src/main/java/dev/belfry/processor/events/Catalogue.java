package dev.belfry.processor.events;

import java.util.List;
import javax.annotation.processing.ProcessingEnvironment;

/** Writes a schema as an AsyncAPI 3 document. */
final class Catalogue {
  private Catalogue() {}

  static String write(ProcessingEnvironment environment, SchemaModel schema) {
    JsonSchemas schemas = new JsonSchemas(environment);
    Json channels = new Json();
    Json operations = new Json();
    for (EventModel event : schema.events()) {
      String id = channels.freeKey(event.name());
      Json message =
          new Json()
              .put("name", event.name())
              .put("description", event.description())
              .put("payload", payload(event, schemas));
      channels.put(
          id, new Json().put("address", event.name()).put("messages", new Json().put(id, message)));
      operations.put(
          id,
          new Json()
              .put("action", "send")
              .put("channel", Json.reference("#/channels/" + id))
              .put("description", event.description())
              .put("messages", List.of(Json.reference("#/channels/" + id + "/messages/" + id))));
    }
    Json info =
        new Json()
            .put("title", schema.name())
            .put("version", schema.version().isEmpty() ? "0.0.0" : schema.version())
            .put("description", schema.description());
    return new Json()
            .put("asyncapi", "3.0.0")
            .put("info", info)
            .put("defaultContentType", "application/json")
            .put("channels", channels)
            .put("operations", operations)
            .put("components", new Json().put("schemas", schemas.named))
        + "\n";
  }

  /** Describes the arguments by parameter name, which is how they travel between processes. */
  private static Json payload(EventModel event, JsonSchemas schemas) {
    Json properties = new Json();
    for (int i = 0; i < event.parameters().size(); i++) {
      EventModel.Parameter parameter = event.parameters().get(i);
      Json schema =
          schemas.of(
              event.method().parameterTypes().get(i),
              event.method().element().getParameters().get(i));
      properties.put(parameter.name(), JsonSchemas.described(schema, parameter.description()));
    }
    return JsonSchemas.object(properties);
  }
}
