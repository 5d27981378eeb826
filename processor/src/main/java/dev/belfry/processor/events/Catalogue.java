package dev.belfry.processor.events;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javax.annotation.processing.ProcessingEnvironment;

/** Writes the messages that a bridge makes of a schema as an AsyncAPI 3 document. */
final class Catalogue {
  private Catalogue() {}

  static String write(ProcessingEnvironment environment, SchemaModel schema, String prefix) {
    JsonSchemas schemas = new JsonSchemas(environment);
    Json channels = new Json();
    Json operations = new Json();
    for (EventModel event : schema.events()) {
      if (!event.travels()) {
        continue;
      }
      String id = channels.freeKey(event.name());
      Json message =
          new Json()
              .put("name", event.name())
              .put("description", event.description())
              .put("payload", envelope(schema, event, data(event, schemas)));
      channels.put(
          id,
          new Json()
              .put("address", prefix + "." + event.name())
              .put("messages", new Json().put(id, message)));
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
            .put("defaultContentType", "application/cloudevents+json")
            .put("channels", channels)
            .put("operations", operations)
            .put("components", new Json().put("schemas", schemas.named))
        + "\n";
  }

  /** Describes a CloudEvent in structured JSON mode. */
  private static Json envelope(SchemaModel schema, EventModel event, Json data) {
    Json properties =
        new Json()
            .put("specversion", JsonSchemas.constant("1.0"))
            .put("id", Json.type("string"))
            .put("source", Json.type("string").put("format", "uri-reference"))
            .put("type", JsonSchemas.constant(event.name()));
    List<String> required = new ArrayList<>(properties.keys());
    if (!event.parameters().isEmpty()) {
      required.add("data");
    }
    if (!schema.version().isEmpty()) {
      properties.put("schemaversion", Json.type("string").put("default", schema.version()));
    }
    properties
        .put("datacontenttype", JsonSchemas.constant("application/json"))
        .put("time", Json.type("string").put("format", "date-time"))
        .put("data", data);
    return JsonSchemas.object(properties, required);
  }

  private static Json data(EventModel event, JsonSchemas schemas) {
    return schemas.object(
        JsonForms.arguments(event),
        event.parameters().stream()
            .collect(
                Collectors.toMap(EventModel.Parameter::name, EventModel.Parameter::description)));
  }
}
