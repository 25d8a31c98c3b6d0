package dev.larchdb.project;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the layers of the project apart, and its internals out of the public API. */
class ArchitectureTest {
    private static final JavaClasses LARCH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.larchdb");

    private static final Path MANUAL = Path.of("../docs/architecture.md");

    @Test
    void eachPackageUsesOnlyThoseThatTheManualListsBeforeIt() throws IOException {
        List<String> order = Files.readAllLines(MANUAL).stream()
                .filter(line -> line.matches("\\| `(engine|data|jpa|autoconfigure).*"))
                .flatMap(row -> quoted(row.substring(0, row.indexOf('|', 1))))
                .map(name -> "dev.larchdb." + name)
                .toList();
        Map<String, Integer> places = new HashMap<>();
        LARCH.forEach(type -> places.computeIfAbsent(type.getPackageName(), name -> place(name, order)));
        Set<String> upward = new TreeSet<>();
        for (JavaClass type : LARCH) {
            for (Dependency use : type.getDirectDependenciesFromSelf()) {
                JavaClass used = use.getTargetClass().getBaseComponentType();
                if (places.getOrDefault(used.getPackageName(), -1) > places.get(type.getPackageName())) {
                    upward.add(type.getName() + " uses " + used.getName());
                }
            }
        }
        assertThat(upward).isEmpty();
        assertThat(Set.copyOf(places.values()))
                .as("the entries that some package belongs to")
                .hasSameSizeAs(order);
    }

    @Test
    void theManualsWayThroughTheSourceNamesClassesThatExist() throws IOException {
        String manual = Files.readString(MANUAL);
        String way = manual.substring(manual.indexOf("## Reading the source"), manual.indexOf("## Compatibility"));
        List<String> named = quoted(way)
                .filter(name -> Character.isUpperCase(name.charAt(0)))
                .map(name -> name.replaceAll("\\..*", ""))
                .toList();
        assertThat(named).isNotEmpty();
        assertThat(named)
                .filteredOn(name ->
                        LARCH.stream().noneMatch(type -> type.getSimpleName().equals(name)))
                .isEmpty();
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.larchdb.(**)").should().beFreeOfCycles().check(LARCH);
    }

    @Test
    void noMoreThanAHandfulOfClassesFormACycle() {
        assertThat(ClassCycles.largerThan(5, LARCH)).isEmpty();
    }

    @Test
    void noTwoInternalClassesShareASimpleName() {
        Map<String, List<JavaClass>> named = LARCH.stream()
                .filter(type -> type.isTopLevelClass()
                        && !isPromised(type)
                        && !type.getSimpleName().equals("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getSimpleName));
        assertThat(named.values()).filteredOn(same -> same.size() > 1).isEmpty();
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
                .resideInAnyPackage("tools.jackson..", "org.eclipse.jgit..", "picocli..", "org.jline..")
                .check(LARCH);
    }

    @Test
    void oneClassAloneNeedsTheAwsSdk() {
        noClasses()
                .that()
                .doNotHaveSimpleName("S3Store")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("software.amazon..")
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

    private static Stream<String> quoted(String text) {
        return Pattern.compile("`([^`]+)`").matcher(text).results().map(found -> found.group(1));
    }

    /** Returns the place of a package's own entry, or else of the nearest one that stands for subpackages. */
    private static int place(String name, List<String> order) {
        int place = order.indexOf(name);
        for (String outer = name;
                place < 0 && outer.contains(".");
                outer = outer.substring(0, outer.lastIndexOf('.'))) {
            place = order.indexOf(outer + "..");
        }
        assertThat(place).as("the place of %s in the table of %s", name, MANUAL).isNotNegative();
        return place;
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
