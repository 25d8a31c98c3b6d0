package dev.larchdb.project;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the layers of the project apart, and its internals out of the public API. */
class ArchitectureTest {
    private static final JavaClasses LARCH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.larchdb");

    /** From the bottom up, as packages under {@code dev.larchdb}. A layer may use itself and those before it. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("engine.item..", "engine.error"),
            List.of("engine.internal.."),
            List.of("engine"),
            List.of("engine.eav..", "engine.global..", "engine.structure.."),
            List.of("engine.jpql.."),
            List.of("engine.json..", "engine.transfer.."),
            List.of("engine.git..", "engine.cli.."),
            List.of("data.annotation..", "data.transaction.."),
            List.of("data.mapping.."),
            List.of("data.criteria.."),
            List.of("data.template.."),
            List.of("data.query..", "data.auditing..", "data.jackson.."),
            List.of("data.repository.."),
            List.of("autoconfigure.."));

    @Test
    void everyPackageBelongsToALayer() {
        classes().should().resideInAnyPackage(packages(0, LAYERS.size())).check(LARCH);
    }

    @Test
    void eachLayerUsesOnlyThoseBelowIt() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(layer - 1, layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(layer, LAYERS.size()))
                    .check(LARCH);
        }
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.larchdb.(**)").should().beFreeOfCycles().check(LARCH);
    }

    @Test
    void theLayersOverTheItemSpaceKnowNothingOfPages() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.larchdb.engine", "dev.larchdb.engine.internal..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.larchdb.engine.internal.tree..", "dev.larchdb.engine.internal.log..")
                .check(LARCH);
    }

    @Test
    void theEngineKnowsNothingOfSpring() {
        assertNoUse("dev.larchdb.engine..", "org.springframework..");
    }

    @Test
    void theSpringDataModuleKnowsNothingOfBoot() {
        assertNoUse("dev.larchdb.data..", "org.springframework.boot..");
    }

    @Test
    void theCoreOfTheEngineNeedsNoOptionalLibrary() {
        noClasses()
                .that(resideInAPackage("dev.larchdb.engine..")
                        .and(not(resideInAnyPackage("..global..", "..json..", "..transfer..", "..git..", "..cli.."))))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("tools.jackson..", "org.eclipse.jgit..", "picocli..")
                .check(LARCH);
    }

    @Test
    void noPublicSignatureShowsAnInternalType() {
        Set<String> leaks = new TreeSet<>();
        List<JavaClass> promised =
                LARCH.stream().filter(ArchitectureTest::isPromised).toList();
        for (JavaClass type : promised) {
            List<JavaClass> supertypes = new ArrayList<>();
            Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
                    .forEach(supertype -> supertypes.addAll(supertype.getAllInvolvedRawTypes()));
            supertypes.stream()
                    .filter(ArchitectureTest::isInternal)
                    .forEach(shown -> leaks.add(type.getName() + " is a " + shown.getName()));
            for (JavaMember member : type.getMembers()) {
                if (isVisible(member) && !member.getModifiers().contains(JavaModifier.SYNTHETIC)) {
                    member.getAllInvolvedRawTypes().stream()
                            .filter(ArchitectureTest::isInternal)
                            .forEach(shown -> leaks.add(member.getFullName() + " shows " + shown.getName()));
                }
            }
        }
        assertThat(promised).extracting(JavaClass::getSimpleName).contains("LarchDatabase", "LarchTemplate");
        assertThat(leaks).isEmpty();
    }

    private static void assertNoUse(String users, String used) {
        noClasses()
                .that()
                .resideInAPackage(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(LARCH);
    }

    private static String[] packages(int fromLayer, int toLayer) {
        return LAYERS.subList(fromLayer, toLayer).stream()
                .flatMap(List::stream)
                .map(name -> "dev.larchdb." + name)
                .toArray(String[]::new);
    }

    private static boolean isPromised(JavaClass type) {
        return isVisible(type)
                && !isInternal(type)
                && type.getEnclosingClass().map(ArchitectureTest::isPromised).orElse(true);
    }

    private static boolean isInternal(JavaClass type) {
        return resideInAPackage("dev.larchdb..internal..").test(type.getBaseComponentType());
    }

    private static boolean isVisible(HasModifiers element) {
        return element.getModifiers().contains(JavaModifier.PUBLIC)
                || element.getModifiers().contains(JavaModifier.PROTECTED);
    }
}
