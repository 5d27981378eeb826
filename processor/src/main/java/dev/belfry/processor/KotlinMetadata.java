package dev.belfry.processor;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.TypeElement;

/**
 * The functions that a class's {@code kotlin.Metadata} lists. That is a protocol buffer, of which a
 * few fields are read here. Kotlin's own reader would put its standard library on every Java user's
 * build.
 *
 * @param strings the table that its names refer to
 */
record KotlinMetadata(List<String> strings, List<KotlinMetadata.Function> functions) {
  private static final int FUNCTION = 9;
  private static final int NAME = 2;
  private static final int FLAGS = 9;
  private static final int ANNOTATION = 12;
  private static final int JVM_SIGNATURE = 100;

  /**
   * One function.
   *
   * @param annotations their descriptors, which older compilers do not list
   */
  record Function(String jvmName, boolean isAbstract, List<String> annotations) {}

  /** A field has a number or bytes. */
  private record Field(int id, int number, ByteBuffer bytes) {}

  /** Returns nothing for a Java class, or for a format that is not known. */
  static KotlinMetadata of(TypeElement type) {
    for (AnnotationMirror mirror : type.getAnnotationMirrors()) {
      if (Declarations.element(mirror.getAnnotationType())
          .getQualifiedName()
          .contentEquals("kotlin.Metadata")) {
        Annotated metadata = new Annotated(type, mirror);
        try {
          return read(String.join("", metadata.strings("d1")), metadata.strings("d2"));
        } catch (IndexOutOfBoundsException
            | BufferUnderflowException
            | IllegalArgumentException
            | UnresolvedTypeException unknown) {
          break;
        }
      }
    }
    return new KotlinMetadata(List.of(), List.of());
  }

  /** After a zero, each character is a byte. The class follows a description of the table. */
  private static KotlinMetadata read(String data, List<String> strings) {
    ByteBuffer bytes = ByteBuffer.wrap(data.getBytes(StandardCharsets.ISO_8859_1));
    if (bytes.get() != 0) {
      throw new IllegalArgumentException();
    }
    delimited(bytes);
    return new KotlinMetadata(
        strings,
        all(fields(bytes), FUNCTION).map(field -> function(fields(field.bytes), strings)).toList());
  }

  private static Function function(List<Field> fields, List<String> strings) {
    int name =
        Stream.concat(
                all(fields, JVM_SIGNATURE).flatMap(signature -> all(fields(signature.bytes), 1)),
                all(fields, NAME))
            .mapToInt(Field::number)
            .findFirst()
            .orElse(-1);
    return new Function(
        strings.get(name),
        all(fields, FLAGS).anyMatch(flags -> (flags.number >> 4 & 3) == 2),
        all(fields, ANNOTATION)
            .flatMap(annotation -> all(fields(annotation.bytes), 1))
            .map(id -> strings.get(id.number))
            .toList());
  }

  private static Stream<Field> all(List<Field> fields, int id) {
    return fields.stream().filter(field -> field.id == id);
  }

  private static List<Field> fields(ByteBuffer message) {
    List<Field> fields = new ArrayList<>();
    while (message.hasRemaining()) {
      int tag = number(message);
      fields.add(
          switch (tag & 7) {
            case 0 -> new Field(tag >>> 3, number(message), ByteBuffer.allocate(0));
            case 2 -> new Field(tag >>> 3, 0, delimited(message));
            default -> new Field(tag >>> 3, 0, take(message, (tag & 7) == 1 ? 8 : 4));
          });
    }
    return fields;
  }

  private static ByteBuffer delimited(ByteBuffer bytes) {
    return take(bytes, number(bytes));
  }

  private static ByteBuffer take(ByteBuffer bytes, int length) {
    ByteBuffer part = bytes.slice(bytes.position(), length);
    bytes.position(bytes.position() + length);
    return part;
  }

  private static int number(ByteBuffer bytes) {
    long number = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = bytes.get();
      number |= (long) (next & 0x7F) << shift;
      if (next >= 0) {
        return (int) number;
      }
    }
  }
}
