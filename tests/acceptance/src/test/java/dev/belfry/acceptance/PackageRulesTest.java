package dev.belfry.acceptance;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static dev.belfry.acceptance.RuntimeClasses.RUNTIME;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the runtime's unexported packages to what each {@code package-info.java} says. */
class PackageRulesTest {
  private static final Set<String> EXPORTED =
      Set.of(
          "codec",
          "events",
          "http",
          "http.crypto",
          "http.interceptors",
          "plugins",
          "spi",
          "spi.http");

  /** What each package may touch beside {@code support}. A plus adds all that the one named may. */
  private static final Map<String, String> MAY_TOUCH =
      Map.ofEntries(
          entry("support", ""),
          entry("events.names", ""),
          entry("events.queue", ""),
          entry("events.watch", "events.queue"),
          entry("events.access", "events"),
          entry("events.copy", "events spi"),
          entry("events.report", "events events.access"),
          entry(
              "events.setup",
              "events spi events.queue events.watch events.report events.names events.copy"),
          entry(
              "events.listeners",
              "events spi events.setup events.report events.queue events.names"),
          entry("events.dispatch", "+events.listeners events.access events.copy"),
          entry("events.closing", "+events.dispatch"),
          entry("events.handle", "+events.closing"),
          entry("events.hosting", "+events.handle codec"),
          entry("http.syntax", ""),
          entry("http.transports", "http http.syntax http.body"),
          entry("http.cookies", "http http.syntax"),
          entry("http.access", "http http.syntax codec"),
          entry(
              "http.resource",
              "http http.access http.transports codec codec.json events events.hosting spi"),
          entry("http.values", "http http.syntax codec codec.json"),
          entry("http.body", "+http.access http.values"),
          entry("http.auth", "http http.access http.syntax http.resource"),
          entry("http.settings", "+http.auth events"),
          entry("http.jdk", "http http.access http.body http.resource http.transports"),
          entry("codec.json", "codec"),
          entry("http.streams", "+http.body codec.json events"),
          entry("http.call", "+http.settings +http.streams http.cookies http.transports"));

  private static String packageOf(JavaClass type) {
    return type.getPackageName().replaceFirst("^dev\\.belfry\\.", "");
  }

  private static Stream<String> allowed(String name) {
    return Stream.concat(
        Stream.of(name, "support"),
        Stream.of(MAY_TOUCH.get(name).split(" ", 0))
            .flatMap(
                other -> other.startsWith("+") ? allowed(other.substring(1)) : Stream.of(other)));
  }

  private static Stream<JavaClass> ours() {
    return RUNTIME.stream().filter(type -> type.getPackageName().startsWith("dev.belfry."));
  }

  private static Stream<JavaClass> usedBy(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
        .map(use -> use.getTargetClass().getBaseComponentType())
        .filter(used -> RUNTIME.contain(used.getName()));
  }

  private static String outermost(JavaClass type) {
    return type.getName().split("\\$", 0)[0];
  }

  @Test
  void everyPackageIsExportedOrHasARule() {
    assertThat(
            ours()
                .map(PackageRulesTest::packageOf)
                .filter(name -> !EXPORTED.contains(name))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(MAY_TOUCH.keySet());
  }

  @Test
  void packagesTouchOnlyWhatTheyMay() {
    assertThat(
            ours()
                .filter(type -> MAY_TOUCH.containsKey(packageOf(type)))
                .flatMap(
                    type ->
                        usedBy(type)
                            .filter(
                                used -> allowed(packageOf(type)).noneMatch(packageOf(used)::equals))
                            .map(used -> type.getName() + " uses " + used.getName())))
        .isEmpty();
  }

  @Test
  void machineryKnowsThePublicValuesButNotTheClassesThatItServes() {
    noClasses()
        .that()
        .resideInAnyPackage(
            MAY_TOUCH.keySet().stream()
                .filter(name -> !List.of("events.hosting", "http.resource").contains(name))
                .map(name -> "dev.belfry." + name)
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "dev\\.belfry\\.(events\\.(Bus|Emitter|Channels|Relay|Scope|Sender)|http\\.(Resource|ResourceSettings|Call|JdkTransport))(\\$.*)?")
        .check(RUNTIME);
  }

  @Test
  void onlyTheRegistryTakesItsLock() {
    noMethods()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("dev.belfry.events.listeners")
        .and()
        .areDeclaredInClassesThat()
        .doNotHaveSimpleName("ListenerRegistry")
        .should()
        .haveModifier(JavaModifier.SYNCHRONIZED)
        .check(RUNTIME);
  }

  @Test
  void noClassTouchesAMutableFieldOfAnother() {
    assertThat(
            ours()
                .flatMap(type -> type.getFields().stream())
                .filter(field -> !field.getModifiers().contains(JavaModifier.FINAL))
                .flatMap(field -> field.getAccessesToSelf().stream()))
        .isNotEmpty()
        .allMatch(
            access ->
                outermost(access.getOriginOwner()).equals(outermost(access.getTargetOwner())));
  }

  @Test
  void noCircleHasMoreThanTenClasses() {
    Map<String, Set<String>> uses = new HashMap<>();
    ours()
        .forEach(
            type ->
                usedBy(type)
                    .map(PackageRulesTest::outermost)
                    .forEach(uses.computeIfAbsent(outermost(type), first -> new HashSet<>())::add));
    Map<String, Set<String>> reach =
        uses.keySet().stream()
            .collect(Collectors.toMap(type -> type, type -> reachable(type, uses)));

    assertThat(reach)
        .isNotEmpty()
        .allSatisfy(
            (type, reached) ->
                assertThat(reached)
                    .filteredOn(other -> reach.get(other).contains(type))
                    .hasSizeLessThanOrEqualTo(10));
  }

  private static Set<String> reachable(String from, Map<String, Set<String>> uses) {
    Set<String> seen = new HashSet<>();
    Deque<String> open = new ArrayDeque<>(List.of(from));
    while (!open.isEmpty()) {
      uses.get(open.pop()).stream().filter(seen::add).forEach(open::push);
    }
    return seen;
  }
}
