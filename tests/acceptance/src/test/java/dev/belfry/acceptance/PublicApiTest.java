package dev.belfry.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.belfry.annotations.Events;
import dev.belfry.apache.ApacheTransport;
import dev.belfry.events.Bus;
import dev.belfry.http.Resource;
import dev.belfry.jackson.JacksonCodec;
import dev.belfry.kafka.KafkaBridge;
import dev.belfry.messages.EventData;
import dev.belfry.nats.NatsBridge;
import dev.belfry.okhttp.OkHttpTransport;
import dev.belfry.outbox.Outbox;
import dev.belfry.plugins.PluginHost;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever is public must keep working, so nothing internal may show in it. */
class PublicApiTest {
  private static final String INTERNAL =
      "dev\\.belfry\\.(support|codec\\.json|messages\\.(format|bridge)|(events|plugins|http)\\.(?!crypto|interceptors)[a-z]+)\\b";

  private static List<String> api() {
    return Stream.of(
            Events.class,
            Bus.class,
            Resource.class,
            PluginHost.class,
            JacksonCodec.class,
            dev.belfry.jackson2.Jackson2Codec.class,
            dev.belfry.gson.GsonCodec.class,
            ApacheTransport.class,
            OkHttpTransport.class,
            EventData.class,
            Outbox.class,
            NatsBridge.class,
            KafkaBridge.class)
        .flatMap(
            type ->
                new ClassFileImporter()
                    .importUrl(type.getProtectionDomain().getCodeSource().getLocation()).stream())
        .filter(
            type -> !type.getName().endsWith("-info") && !type.getPackageName().matches(INTERNAL))
        .<Class<?>>map(JavaClass::reflect)
        .filter(
            type ->
                Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
                    .allMatch(each -> isVisible(each.getModifiers())))
        .flatMap(type -> Stream.concat(Stream.of(type.getName()), members(type)))
        .sorted()
        .toList();
  }

  private static Stream<String> members(Class<?> type) {
    return Stream.<Member[]>of(
            type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
        .flatMap(Stream::of)
        .filter(
            member ->
                isVisible(member.getModifiers())
                    && !member.isSynthetic()
                    && !member.getName().matches("equals|hashCode|toString"))
        .map(
            member ->
                member instanceof java.lang.reflect.Executable callable
                    ? callable.toGenericString()
                    : ((java.lang.reflect.Field) member).toGenericString())
        .map(
            signature ->
                type.getName()
                    + ": "
                    + signature
                        .replace(type.getName() + ".", "")
                        .replaceAll("\\b(public|synchronized) ", ""));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  @Test
  void apiNamesNothingInternal() {
    assertThat(api()).isNotEmpty().noneMatch(Pattern.compile(INTERNAL).asPredicate());
  }
}
