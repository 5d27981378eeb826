package dev.belfry.processor.plugins;

import static javax.lang.model.element.Modifier.FINAL;
import static javax.lang.model.element.Modifier.PROTECTED;
import static javax.lang.model.element.Modifier.PUBLIC;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.belfry.plugins.Extension;
import dev.belfry.plugins.PluginDescriptor;
import dev.belfry.processor.Code;
import dev.belfry.processor.Docs;
import java.util.List;

/** Writes a plugin's descriptor. */
final class DescriptorWriter {
  private DescriptorWriter() {}

  // public final class AuditDescriptor extends PluginDescriptor {
  //   public AuditDescriptor() { super("audit", "1.0.1", "^2.0.0", List.of("order:^1"), List.of());
  // }
  //   protected Extension create() { return new Audit(); }
  // }
  static TypeSpec.Builder write(PluginModel plugin) {
    return TypeSpec.classBuilder(plugin.descriptor())
        .addJavadoc(Docs.javadoc("Describes the plugin " + plugin.name() + ", and builds it."))
        .addAnnotations(Code.suppress(plugin.warnings()))
        .addModifiers(FINAL)
        .superclass(PluginDescriptor.class)
        .addMethod(
            MethodSpec.constructorBuilder()
                .addJavadoc("Makes the descriptor, for a host to install.\n")
                .addModifiers(PUBLIC)
                .addStatement(
                    "super($S, $S, $S,$W$L,$W$L)",
                    plugin.name(),
                    plugin.version(),
                    plugin.host(),
                    list(plugin.requires()),
                    list(plugin.exports()))
                .build())
        .addMethod(
            MethodSpec.methodBuilder("create")
                .addAnnotation(Override.class)
                .addModifiers(PROTECTED)
                .returns(Extension.class)
                .addExceptions(plugin.thrown())
                .addStatement("return new $T()", plugin.source())
                .build());
  }

  private static CodeBlock list(List<String> texts) {
    return CodeBlock.of(
        "$T.of($L)", List.class, Code.list(texts, text -> CodeBlock.of("$S", text)));
  }
}
