package dev.belfry.processor.http;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.belfry.annotations.http.EnumText;
import dev.belfry.processor.Declarations;
import dev.belfry.processor.Report;
import dev.belfry.processor.TypeUse;
import dev.belfry.spi.http.Spelling;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Works out the spelling of one argument, and warns where its text may not be the one meant. */
final class SpellingReader {
  static final CodeBlock STANDARD = start(EnumText.INHERITED, "", false, false);

  private static final int LARGEST_TYPE = 12;

  private final Types types;
  private final WireTypes wireTypes;
  private final Report report;
  private final TypeUse typeUse;
  private final VariableElement parameter;
  private final Formats formats;
  private final Set<TypeElement> records = new HashSet<>();
  private final Set<String> visited = new HashSet<>();
  private final CodeBlock.Builder components = CodeBlock.builder();

  /** Whether the argument can hold anything whose text the formats change. */
  private boolean affected;

  SpellingReader(
      ProcessingEnvironment environment,
      Report report,
      TypeUse typeUse,
      VariableElement parameter,
      Formats formats) {
    this.types = environment.getTypeUtils();
    this.wireTypes = new WireTypes(environment);
    this.report = report;
    this.typeUse = typeUse;
    this.parameter = parameter;
    this.formats = formats;
  }

  private static CodeBlock start(EnumText enums, String join, boolean encoded, boolean nameOnly) {
    return CodeBlock.of(
        "$T.of($T.$N, $S, $L, $L)",
        Spelling.class,
        EnumText.class,
        enums.name(),
        join,
        encoded,
        nameOnly);
  }

  /** Returns what makes the spelling, unless the standard one will do. */
  Optional<CodeBlock> read(TypeMirror type, Mark mark) {
    visit(type, mark.nests());
    CodeBlock.Builder spelling =
        start(
            affected ? formats.enums() : EnumText.INHERITED,
            mark.join(),
            mark.encoded(),
            mark.nameOnly())
            .toBuilder();
    if (affected) {
      formats
          .formatters()
          .forEach(
              each ->
                  spelling.add(
                      "$Z.formatter($T.class, new $T())",
                      TypeName.get(each.takes()),
                      TypeName.get(each.implementation())));
    }
    return Optional.of(spelling.add(components.build()).build())
        .filter(code -> !code.equals(STANDARD));
  }

  private void visit(TypeMirror type, boolean nests) {
    if (formats.covers(type, types)) {
      affected = true;
      return;
    }
    // A type may hold itself, or a larger form of itself.
    boolean tooLarge = TypeUse.parts(type).size() > LARGEST_TYPE;
    if (tooLarge || !visited.add(nests + " " + type)) {
      affected |= tooLarge;
      return;
    }
    wireTypes.key(type).ifPresent(key -> visit(key, false));
    Optional<TypeMirror> item = wireTypes.item(type);
    if (item.isPresent()) {
      visit(item.get(), nests);
    } else if (type.getKind() == TypeKind.DECLARED) {
      TypeElement element = Declarations.element(type);
      affected |=
          element.getKind() == ElementKind.ENUM || !element.getModifiers().contains(Modifier.FINAL);
      if (element.getKind() == ElementKind.ENUM) {
        checkEnum(element);
      } else if (nests && isTakenApartHere(element)) {
        components((DeclaredType) type, element);
      } else if (nests
          && element.getKind() == ElementKind.RECORD
          && !WireTypes.declaresToString(element)
          && !formats.formatters().isEmpty()) {
        report.warning(
            parameter,
            "spelling",
            "The codec writes the "
                + element.getSimpleName()
                + " in '"
                + parameter
                + "', so no formatter applies inside it.");
      }
    }
  }

  private void checkEnum(TypeElement type) {
    if (formats.enums() == EnumText.INHERITED && OtherNames.ofEnum(type)) {
      report.warning(
          parameter,
          "spelling",
          "'"
              + parameter
              + "' sends the name() of a "
              + type.getSimpleName()
              + ", which has another spelling too. Choose with @WireFormat(enums = EnumText.NAME), TO_STRING or CODEC.");
    }
  }

  private boolean isTakenApartHere(TypeElement type) {
    return type.getKind() == ElementKind.RECORD
        && !WireTypes.declaresToString(type)
        && !OtherNames.isShapedForJson(type)
        && typeUse.canName(type);
  }

  private void components(DeclaredType type, TypeElement record) {
    typeUse.check(types.erasure(type), parameter);
    if (records.add(record)) {
      record.getRecordComponents().forEach(component -> name(record, component));
    }
    for (RecordComponentElement component : record.getRecordComponents()) {
      TypeMirror held =
          ((ExecutableType) types.asMemberOf(type, component.getAccessor())).getReturnType();
      TypeUse.requireResolved(held, parameter);
      visit(held, true);
    }
  }

  private void name(TypeElement record, RecordComponentElement component) {
    typeUse.noteDeprecation(component.getAccessor());
    String own = component.getSimpleName().toString();
    Mark mark = wireTypes.markOf(record, component).orElse(Mark.plain(ClientModel.Role.QUERY));
    if (!mark.nests() || mark.encoded()) {
      report.error(
          parameter,
          "'"
              + own
              + "' of "
              + record.getSimpleName()
              + " is nested in '"
              + parameter
              + "', where its annotation can only give it a name. Make it a parameter of its own.");
    }
    components.add(
        "$Z.component($T.class, $S, value -> value.$N())",
        ClassName.get(record),
        mark.name().isEmpty() ? own : mark.name(),
        own);
  }
}
