package dev.belfry.processor.events;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PRIVATE;
import static javax.lang.model.element.Modifier.PUBLIC;
import static javax.lang.model.element.Modifier.STATIC;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.events.Bus;
import dev.belfry.events.Emitter;
import dev.belfry.events.ListenOptions;
import dev.belfry.events.Subscription;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import dev.belfry.spi.DispatchTable;
import dev.belfry.spi.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Writes a schema's emitter: its fields, factories and verbs, around the views and the rows. */
final class EmitterWriter {
  private final SchemaModel schema;
  private final EmitterNames names;
  private final TypeSpec.Builder emitter;
  private final List<MethodSpec> slots = new ArrayList<>();

  EmitterWriter(SchemaModel schema) {
    this.schema = schema;
    this.names = new EmitterNames(schema);
    this.emitter = TypeSpec.classBuilder(schema.emitter());
  }

  // public final class OrderEventsEmitter extends Emitter<OrderEventsPayload> { ... }
  TypeSpec.Builder write() {
    // An event with no answer gives null, whatever the nullness of the user's return type.
    Set<String> warnings = new TreeSet<>(schema.warnings());
    warnings.add("NullAway");
    if (!schema.subscriber().equals(schema.source())) {
      warnings.add("overloads"); // A lambda fits both, and the schema is the more specific.
    }
    emitter
        .addJavadoc("Emits the events of {@link $T}, and takes their listeners.\n", schema.source())
        .addAnnotations(Code.suppress(warnings))
        .addModifiers(FINAL)
        .superclass(Code.generic(Emitter.class, schema.payload()))
        .alwaysQualify(schema.memberNames().toArray(String[]::new));
    if (!schema.description().isEmpty()) {
      emitter.addJavadoc("\n<p>").addJavadoc(Docs.javadoc(schema.description()));
    }
    addFields();
    addFactories();
    addListeningVerbs();
    addEmittingVerbs();
    emitter.addMethods(slots);

    ViewWriter views = new ViewWriter(schema, names);
    schema.events().forEach(event -> emitter.addType(views.listener(event)));
    emitter
        .addType(views.on())
        .addType(views.collect())
        .addType(views.async())
        .addType(EmitWriter.write(schema, names));
    schema
        .events()
        .forEach(event -> emitter.addType(RowWriter.write(schema, event, names.of(event))));
    return emitter;
  }

  // private static final PlacedRow PLACED_ROW = new PlacedRow();
  // private static final DispatchTable TABLE = new DispatchTable(OrderEvents.class, "order",
  // "1.0.0", PLACED_ROW);
  // private Slot<Placed, PlacedListener> placedSlot;
  private void addFields() {
    for (EventModel event : schema.events()) {
      EmitterNames.Members members = names.of(event);
      emitter.addField(
          FieldSpec.builder(members.row(), members.constant(), PRIVATE, STATIC, FINAL)
              .initializer("new $T()", members.row())
              .build());
      TypeName slot = Code.generic(Slot.class, event.payload(), members.listener());
      emitter.addField(slot, members.slot(), PRIVATE);
      slots.add(
          MethodSpec.methodBuilder(members.slotMethod())
              .addModifiers(PRIVATE)
              .returns(slot)
              .addCode(lazily(members.slot(), CodeBlock.of("slot($N)", members.constant())))
              .build());
    }
    emitter.addField(
        FieldSpec.builder(DispatchTable.class, names.table, PRIVATE, STATIC, FINAL)
            .initializer(
                "new $T($T.class, $S, $S,$W$L)",
                DispatchTable.class,
                schema.source(),
                schema.name(),
                schema.version(),
                Code.list(schema.events(), event -> CodeBlock.of("$N", names.of(event).constant())))
            .build());
  }

  /** Returns a field that is set on first use. Threads that race get objects that are as good. */
  private static CodeBlock lazily(String field, CodeBlock value) {
    return CodeBlock.builder()
        .addStatement("var made = this.$N", field)
        .beginControlFlow("if (made == null)")
        .addStatement("made = $L", value)
        .addStatement("this.$N = made", field)
        .endControlFlow()
        .addStatement("return made")
        .build();
  }

  // public static OrderEventsEmitter create() { return new OrderEventsEmitter(); }
  // public static OrderEventsEmitter of(Bus bus) { ... }
  private void addFactories() {
    ClassName self = schema.emitter();
    emitter.addMethod(
        MethodSpec.constructorBuilder()
            .addModifiers(PRIVATE)
            .addStatement("super($N)", names.table)
            .build());
    emitter.addMethod(
        MethodSpec.constructorBuilder()
            .addModifiers(PRIVATE)
            .addParameter(Bus.class, "bus")
            .addStatement("super(bus, $N)", names.table)
            .build());
    emitter.addMethod(
        verb("create", self, "Makes an emitter on a bus of its own.\n\n@return the new emitter")
            .addModifiers(STATIC)
            .addStatement("return new $T()", self)
            .build());
    emitter.addMethod(
        verb(
                "of",
                self,
                "Returns the one emitter of this schema on a bus.\n\n@param bus the bus\n@return its emitter, which is made on first use")
            .addModifiers(STATIC)
            .addParameter(Bus.class, "bus")
            .addStatement("$1T existing = existing(bus, $1T.class)", self)
            .addStatement(
                "return existing != null ? existing : adopt($1T.class, new $1T(bus))", self)
            .build());
  }

  // public On on(ListenOptions options) { return new On(options, false); }
  // public Subscription subscribe(ListenOptions options, OrderEvents listener) { ... }
  private void addListeningVerbs() {
    for (String verb : List.of("on", "once")) {
      boolean once = verb.equals("once");
      String summary =
          once ? "Adds a listener that hears one emit, and no more.\n\n" : "Adds a listener.\n\n";
      String returns = "@return a view with a method for each event";
      emitter.addMethod(
          verb(verb, names.on, summary + returns)
              .addStatement("return $N($T.defaults())", verb, ListenOptions.class)
              .build());
      emitter.addMethod(
          verb(verb, names.on, summary + "@param options how it is called\n" + returns)
              .addParameter(ListenOptions.class, "options")
              .addStatement("return new $T(options, $L)", names.on, once)
              .build());
    }
    Stream.of(schema.source(), schema.subscriber()).distinct().forEach(this::addSubscribe);
  }

  private void addSubscribe(TypeName listener) {
    ClassName subscription = ClassName.get(Subscription.class);
    String summary = "Makes an object a listener of every event.\n\n";
    String rest = "@param listener the object\n@return the subscription to all of them";
    emitter.addMethod(
        verb("subscribe", subscription, summary + rest)
            .addParameter(listener, "listener")
            .addStatement("return subscribe($T.defaults(), listener)", ListenOptions.class)
            .build());
    emitter.addMethod(
        verb("subscribe", subscription, summary + "@param options how it is called\n" + rest)
            .addParameter(ListenOptions.class, "options")
            .addParameter(listener, "listener")
            .addStatement("return listenToAll(options, listener)")
            .build());
  }

  // public OrderEvents emit() { ... }
  // public Collect collect() { return new Collect(); }
  private void addEmittingVerbs() {
    emitter.addField(names.emit, "emit", PRIVATE);
    emitter.addMethod(
        verb(
                "emit",
                schema.source(),
                "Emits an event. One with a return type gives the first answer, if any.\n\n"
                    + "@return an implementation of the schema, through which nobody can listen")
            .addCode(lazily("emit", CodeBlock.of("new $T()", names.emit)))
            .build());
    addView("collect", names.collect, "Emits an event at once, and gathers every answer.");
    addView("emitAsync", names.async, "Queues an event. The events of a bus keep their order.");
    emitter.addMethod(
        verb(
                "withCopies",
                schema.emitter(),
                """
                Overrides the bus's choice of copies for what is emitted through the result.

                @param copies whether each listener gets its own copy of the arguments
                @return an emitter with the same listeners""")
            .addParameter(boolean.class, "copies")
            .addStatement("return of(bus().withCopies(copies))")
            .build());
  }

  private void addView(String verb, ClassName view, String summary) {
    emitter.addMethod(
        verb(verb, view, summary + "\n\n@return a view with a method for each event")
            .addStatement("return new $T()", view)
            .build());
  }

  private static MethodSpec.Builder verb(String name, ClassName returned, String javadoc) {
    return MethodSpec.methodBuilder(name)
        .addJavadoc("$L\n", javadoc)
        .addModifiers(PUBLIC)
        .returns(returned);
  }
}
