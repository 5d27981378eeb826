package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.NameAllocator;
import dev.belfry.processor.Code;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The names of an emitter's members, chosen so that none hides or is hidden by the user's. */
final class EmitterNames {
  /**
   * The members that belong to one event.
   *
   * @param row the class of its row in the dispatch table
   * @param constant the field that holds the row
   * @param slot the field that holds its slot
   * @param slotMethod the method that returns its slot
   */
  record Members(
      ClassName listener, ClassName row, String constant, String slot, String slotMethod) {}

  final ClassName on;
  final ClassName collect;
  final ClassName async;
  final ClassName emit;
  final String table;
  private final Map<String, Members> members = new HashMap<>();

  EmitterNames(SchemaModel schema) {
    Set<String> taken = new HashSet<>(schema.memberNames());
    taken.addAll(schema.unqualifiable());
    taken.add(schema.source().topLevelClassName().simpleName());
    NameAllocator types = Code.avoiding(taken);
    schema.events().forEach(event -> taken.addAll(event.identifiers()));
    // A row is named where the parameters are in scope, so they must not hide it.
    NameAllocator fields = Code.avoiding(taken);

    // A view calls it from among the schema's own methods.
    NameAllocator methods = Code.avoiding(schema.methodNames());

    ClassName emitter = schema.emitter();
    on = emitter.nestedClass(types.newName("On"));
    collect = emitter.nestedClass(types.newName("Collect"));
    async = emitter.nestedClass(types.newName("Async"));
    emit = emitter.nestedClass(types.newName("Emit"));
    table = fields.newName("TABLE");
    for (EventModel event : schema.events()) {
      String record = event.payload().simpleName();
      members.put(
          event.name(),
          new Members(
              emitter.nestedClass(types.newName(record + "Listener")),
              emitter.nestedClass(fields.newName(types.newName(record + "Row"))),
              fields.newName(Code.constant(record) + "_ROW"),
              fields.newName(event.method().name() + "Slot"),
              methods.newName(event.method().name() + "Slot")));
    }
  }

  Members of(EventModel event) {
    return Objects.requireNonNull(members.get(event.name()));
  }
}
