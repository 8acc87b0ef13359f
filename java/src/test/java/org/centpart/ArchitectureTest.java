package org.centpart;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.centpart.model.Family;
import org.centpart.sampler.Chain;
import org.centpart.sampler.Draw;
import org.junit.jupiter.api.Test;

/** The direction of the dependencies, as each package-info.java states it. */
class ArchitectureTest {
  private static final String ROOT = "org.centpart.";
  private static final JavaClasses CORE = importCore();

  /** The packages that each may use, itself included. */
  private static final Map<String, Set<String>> ALLOWED = new LinkedHashMap<>();

  static {
    allow("runtime");
    allow("partition", "runtime");
    allow("prior", "partition");
    allow("model", "runtime");
    allow("summary", "partition", "model");
    allow("sampler.moves", "prior");
    allow("sampler.approximation", "model");
    allow("sampler.gibbs", "model", "sampler.moves");
    allow("sampler.conjugate", "model", "sampler.moves");
    allow("sampler.alike", "sampler.approximation", "sampler.moves");
    allow("sampler.laplace.cluster", "sampler.approximation");
    allow("sampler.laplace.coupling", "sampler.laplace.cluster");
    allow("sampler.laplace.surrogate", "sampler.laplace.cluster", "sampler.moves");
    allow("sampler.laplace", "sampler.laplace.coupling", "sampler.laplace.surrogate");
    allow("sampler", "sampler.alike", "sampler.conjugate", "sampler.gibbs", "sampler.laplace");
    allow("bridge", "sampler", "summary");
  }

  /** Reading the JDK's classes too would take seconds, and no rule needs them. */
  private static JavaClasses importCore() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages("org.centpart");
  }

  /** Lets a package use some that came before it, and all that those may use. */
  private static void allow(String name, String... used) {
    Set<String> all = new TreeSet<>(Set.of(ROOT + name));
    for (String other : used) {
      all.addAll(ALLOWED.get(ROOT + other));
    }
    ALLOWED.put(ROOT + name, all);
  }

  @Test
  void eachPackageUsesOnlyWhatItMay() {
    ALLOWED.forEach(
        (name, allowed) -> {
          Class<?>[] implemented =
              name.startsWith(ROOT + "sampler.")
                  ? new Class<?>[] {Chain.class, Draw.class}
                  : new Class<?>[0];
          classes()
              .that()
              .resideInAPackage(name)
              .should()
              .onlyDependOnClassesThat(
                  resideInAnyPackage(allowed.toArray(String[]::new))
                      .or(resideOutsideOfPackage("org.centpart.."))
                      .or(belongToAnyOf(implemented)))
              .check(CORE);
        });
  }

  @Test
  void everyPackageIsListedAndSaysWhatBelongsInIt() {
    Set<String> found = CORE.stream().map(JavaClass::getPackageName).collect(Collectors.toSet());
    assertEquals(new TreeSet<>(ALLOWED.keySet()), new TreeSet<>(found));
    for (String name : found) {
      Path info = Path.of("src/main/java", name.replace('.', '/'), "package-info.java");
      assertTrue(Files.exists(info), name + " has no package-info.java");
    }
  }

  @Test
  void onlyTheCouplingNamesAParticularFamily() {
    noClasses()
        .that()
        .resideInAPackage(ROOT + "sampler..")
        .and()
        .resideOutsideOfPackage(ROOT + "sampler.laplace.coupling")
        .should()
        .dependOnClassesThat(
            describe(
                "are families", type -> type.isAssignableTo(Family.class) && !type.isInterface()))
        .check(CORE);
  }
}
