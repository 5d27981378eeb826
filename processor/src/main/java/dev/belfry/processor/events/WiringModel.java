package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.belfry.processor.events.ListenersModel.Form;
import dev.belfry.processor.events.ListenersModel.Listener;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * A {@code @Wiring} record with no mistake in it.
 *
 * @param events every event of each schema that a component hears or that must be heard
 * @param warnings what the user's own declarations would make the compiler warn of
 */
record WiringModel(
    ClassName source,
    ClassName name,
    List<Component> components,
    List<Hearing> events,
    Set<String> warnings) {
  /**
   * One component of the record.
   *
   * @param subscriber the generated class that subscribes its methods
   */
  record Component(String name, TypeName type, ClassName subscriber) {}

  /**
   * One event, and its listeners in the order they are called.
   *
   * @param fusable whether generated code beside the record can implement its typed listener
   */
  record Hearing(SchemaModel schema, EventModel event, List<Turn> turns, boolean fusable) {
    /** Returns each run of two or more listeners that one generated method can stand for. */
    List<List<Turn>> runs() {
      List<List<Turn>> runs = new ArrayList<>(List.of(new ArrayList<>()));
      for (Turn turn : turns) {
        if (turn.listener.form() != Form.PARAMETERS || turn.listener.isExactlyOnce()) {
          break; // Its Event could be stopped from within a later run.
        } else if (turn.listener.once()
            || turn.listener.afterCommit()
            || turn.listener.isQueued()
            || !turn.listener.nameable()) {
          runs.add(new ArrayList<>());
        } else {
          runs.get(runs.size() - 1).add(turn);
        }
      }
      return runs.stream().filter(run -> fusable && run.size() > 1).toList();
    }
  }

  /**
   * One method of one component.
   *
   * @param callable whether generated code beside the record can call it by its name
   */
  record Turn(Component component, Listener listener, boolean callable) {}
}
