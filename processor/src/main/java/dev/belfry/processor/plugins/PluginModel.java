package dev.belfry.processor.plugins;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.List;
import java.util.Set;

/** A {@code @Plugin} class with no mistake in it, and its annotation's values. */
record PluginModel(
    ClassName source,
    ClassName descriptor,
    String name,
    String version,
    String host,
    List<String> requires,
    List<String> exports,
    List<TypeName> thrown,
    Set<String> warnings) {}
