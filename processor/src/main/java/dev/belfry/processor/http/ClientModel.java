package dev.belfry.processor.http;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.belfry.http.syntax.PathTemplate;
import dev.belfry.processor.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * An {@code @HttpResource} interface with no mistake in it.
 *
 * @param memberNames the nested types and constants that an implementation inherits
 * @param warnings what the interface's own declarations would make the compiler warn of
 */
record ClientModel(
    ClassName source,
    ClassName client,
    List<Endpoint> endpoints,
    Set<String> memberNames,
    Set<String> warnings) {
  /**
   * One request.
   *
   * @param route the path as it was written, for a comment
   * @param options the calls on {@code CallOptions} that its annotations stand for
   */
  record Endpoint(
      Method method,
      String verb,
      String route,
      PathTemplate path,
      List<Map.Entry<String, String>> headers,
      List<Argument> arguments,
      List<CodeBlock> options,
      Reply reply) {}

  /** Where an argument goes. */
  enum Role {
    PATH,
    QUERY,
    HEADER,
    FIELD,
    PART,
    BODY,
    TARGET,
    OPTIONS
  }

  /**
   * A parameter, or one component of a parameter that is a record.
   *
   * @param index the parameter's position
   * @param component the accessor to call on it, if any
   * @param wireName its name in the request; none for a map, whose keys are the names
   * @param spelling what makes its {@code Spelling}, unless the standard one will do
   */
  record Argument(
      Role role,
      int index,
      Optional<String> component,
      Optional<String> wireName,
      boolean nullable,
      Optional<CodeBlock> spelling) {}

  /**
   * What a method returns.
   *
   * @param verb the method of {@code Call} that gives it, without {@code Async}
   * @param body the type that the body is read as
   */
  record Reply(String verb, TypeName body, boolean async) {
    /** The verb for Kotlin's {@code Unit}, which is given whatever the body. */
    static final String UNIT = "succeedWith";
  }
}
