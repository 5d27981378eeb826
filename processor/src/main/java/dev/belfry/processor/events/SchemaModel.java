package dev.belfry.processor.events;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.Set;

/**
 * An {@code @Events} interface with no mistake in it.
 *
 * @param name the prefix, or else the interface's simple name
 * @param version the version, or an empty string
 * @param wire whether its contract judges its messages
 * @param memberNames the nested types and constants that an implementation inherits
 * @param methodNames the methods that an implementation inherits
 * @param unqualifiable the types used from the default package
 * @param warnings what the interface's own declarations would make the compiler warn of
 */
record SchemaModel(
    ClassName source,
    TypeName subscriber,
    ClassName emitter,
    ClassName payload,
    String name,
    String version,
    boolean wire,
    String description,
    List<EventModel> events,
    Set<String> memberNames,
    Set<String> methodNames,
    Set<String> unqualifiable,
    Set<String> warnings) {}
