package dev.belfry.processor.http;

import dev.belfry.processor.Annotated;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;

/** Finds the names that JSON libraries and {@code toString} give in place of Java's. */
final class OtherNames {
  private static final Set<String> NAMING =
      Set.of("JsonProperty", "SerializedName", "Json", "SerialName");

  private OtherNames() {}

  /** Tells whether an enum has some other text than the names of its constants. */
  static boolean ofEnum(TypeElement type) {
    return WireTypes.declaresToString(type)
        || annotations(type)
            .anyMatch(mark -> mark.name().matches("@(EnumNaming|JsonAdapter|JsonSerialize)"))
        || type.getEnclosedElements().stream()
            .anyMatch(
                member ->
                    annotations(member).anyMatch(mark -> mark.name().equals("@JsonValue"))
                        || (member.getKind() == ElementKind.ENUM_CONSTANT
                            && of(member).isPresent()));
  }

  /** Returns the name that an annotation gives to a member, if it is another than its own. */
  static Optional<String> of(Element member) {
    return annotations(member)
        .filter(mark -> NAMING.contains(mark.name().substring(1)))
        .flatMap(mark -> mark.mirror().getElementValues().entrySet().stream())
        .filter(given -> given.getKey().getSimpleName().toString().matches("value|name"))
        .map(given -> String.valueOf(given.getValue().getValue()))
        .filter(name -> !name.isEmpty() && !member.getSimpleName().contentEquals(name))
        .findFirst();
  }

  /**
   * Tells whether a record has any annotation of a JSON library, which only its codec can follow.
   */
  static boolean isShapedForJson(TypeElement record) {
    return annotationsWithin(record)
        .anyMatch(
            mark ->
                mark.mirror()
                    .getAnnotationType()
                    .toString()
                    .matches(".*\\.(jackson|gson|moshi)\\..*"));
  }

  /**
   * Returns an annotation that makes a record's JSON differ from its components in more than a
   * name.
   */
  static Optional<String> reshaping(TypeElement record) {
    return annotationsWithin(record)
        .map(Annotated::name)
        .filter(
            name -> name.matches("@Json(Naming|Ignore|Format|Serialize|Adapter|Unwrapped|Value)"))
        .findFirst();
  }

  private static Stream<Annotated> annotationsWithin(TypeElement record) {
    return Stream.concat(Stream.of(record), record.getEnclosedElements().stream())
        .flatMap(OtherNames::annotations);
  }

  private static Stream<Annotated> annotations(Element element) {
    return element.getAnnotationMirrors().stream().map(mirror -> new Annotated(element, mirror));
  }
}
