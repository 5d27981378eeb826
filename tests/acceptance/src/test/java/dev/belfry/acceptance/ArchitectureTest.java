package dev.belfry.acceptance;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static dev.belfry.acceptance.RuntimeClasses.RUNTIME;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import dev.belfry.spi.Generated;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final ArchRule NO_REFLECTION =
      noClasses()
          .should()
          .accessTargetWhere(
              DescribedPredicate.describe("is reflective", ArchitectureTest::isReflective));

  private static boolean isReflective(JavaAccess<?> access) {
    JavaClass owner = access.getTargetOwner();
    // These only describe a type, as DataType.toType must.
    boolean describes = owner.getSimpleName().matches("Type|ParameterizedType|GenericArrayType");
    return (owner.getPackageName().matches("java\\.lang\\.(reflect|invoke)") && !describes)
        || (owner.isAssignableTo(ClassLoader.class) && access.getName().equals("loadClass"))
        || (owner.isEquivalentTo(Class.class)
            && access
                .getName()
                .matches(
                    "forName|newInstance|get.*(Method|Field|Constructor|Annotation|Generic|RecordComp).*"));
  }

  @Test
  void runtimeUsesNoReflection() {
    NO_REFLECTION.check(RUNTIME);
  }

  @Test
  void generatedCodeUsesNoReflection() {
    NO_REFLECTION.check(
        new ClassFileImporter()
            .importPackages("dev.belfry.acceptance")
            .that(DescribedPredicate.describe("are generated", ArchitectureTest::isGenerated)));
  }

  private static boolean isGenerated(JavaClass type) {
    return type.isAnnotatedWith(Generated.class)
        || type.getEnclosingClass().filter(ArchitectureTest::isGenerated).isPresent();
  }

  @Test
  void ruleCatchesReflection() {
    class Reflective implements Callable<Object> {
      @Override
      public Object call() throws ClassNotFoundException {
        return Class.forName("java.lang.String");
      }
    }
    assertThat(
            NO_REFLECTION
                .evaluate(new ClassFileImporter().importClasses(Reflective.class))
                .hasViolation())
        .isTrue();
  }

  @Test
  void runtimeDependsOnlyOnTheJdk() {
    noClasses()
        .should()
        .dependOnClassesThat(
            DescribedPredicate.not(
                resideInAnyPackage("java..", "javax..", "dev.belfry..", "org.jspecify..", "")))
        .check(RUNTIME);
  }

  @Test
  void packagesPointOneWay() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.belfry.codec", "dev.belfry.support")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..events..", "..spi..")
        .check(RUNTIME);
  }

  @Test
  void noAnnotationSharesItsSimpleNameWithARuntimeType() {
    List<String> annotations =
        new ClassFileImporter()
            .importPackages("dev.belfry.annotations").stream()
                .filter(type -> !type.getName().endsWith("-info"))
                .map(JavaClass::getSimpleName)
                .toList();

    assertThat(annotations)
        .contains("Events", "Get")
        .doesNotContainAnyElementsOf(RUNTIME.stream().map(JavaClass::getSimpleName).toList());
  }
}
