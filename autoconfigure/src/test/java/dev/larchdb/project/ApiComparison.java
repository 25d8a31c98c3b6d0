package dev.larchdb.project;

import static japicmp.model.JApiCompatibilityChangeType.METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE;
import static japicmp.model.JApiCompatibilityChangeType.METHOD_ADDED_TO_INTERFACE;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiChangeStatus;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiMethod;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javassist.CtClass;
import javassist.CtField;
import javassist.CtMember;
import javassist.Modifier;
import javassist.NotFoundException;
import javassist.bytecode.AnnotationDefaultAttribute;

/**
 * What japicmp finds between two sets of jars, judged by "Compatibility" in {@code docs/architecture.md}.
 *
 * @param ownInterfaces those that only Larch implements
 */
record ApiComparison(Set<String> ownInterfaces) {
    private static final Pattern PUBLIC_FOR_SPRING =
            Pattern.compile("dev\\.larchdb\\.autoconfigure\\..*(AutoConfiguration|Properties|LarchEndpoint)(\\$.*)?");

    /** Returns a line for each change that would stop a program from compiling or linking. */
    List<String> breaks(List<Path> before, List<Path> after) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(withLibraries(before));
        options.setNewClassPath(withLibraries(after));
        List<String> breaks = new ArrayList<>();
        for (JApiClass type : new JarArchiveComparator(options).compare(archives(before), archives(after))) {
            String name = type.getFullyQualifiedName();
            boolean onlyItsName = PUBLIC_FOR_SPRING.matcher(name).matches();
            if (name.contains(".internal.")
                    || type.getOldClass().filter(ApiComparison::isReachable).isEmpty()
                    || (onlyItsName && name.contains("$"))) {
                continue;
            }
            Stream<String> found = onlyItsName || type.getNewClass().isEmpty()
                    ? judge(type, "", type)
                    : Stream.of(judge(type, "", type), ofParts(type), ofRecord(type))
                            .flatMap(each -> each);
            found.forEach(each -> breaks.add(name + each));
        }
        return breaks;
    }

    private Stream<String> ofParts(JApiClass type) {
        return Stream.of(
                        judge(type, " superclass", type.getSuperclass()),
                        type.getInterfaces().stream()
                                .filter(each -> each.getChangeStatus() == JApiChangeStatus.REMOVED)
                                .flatMap(each -> judge(type, " as " + each.getFullyQualifiedName(), each)),
                        type.getFields().stream()
                                .filter(each -> isNewOrWasVisible(each.getOldFieldOptional()))
                                .flatMap(each -> judge(type, "." + each.getName(), each)),
                        type.getConstructors().stream()
                                .filter(each -> isNewOrWasVisible(each.getOldConstructor()))
                                .flatMap(each -> judge(type, " constructor", each)),
                        type.getMethods().stream()
                                .filter(each -> isNewOrWasVisible(each.getOldMethod()) && !isNewOptionalElement(each))
                                .flatMap(each -> judge(type, "." + each.getName() + "()", each)))
                .flatMap(each -> each);
    }

    private Stream<String> judge(JApiClass type, String part, JApiCompatibility compatibility) {
        boolean mayGainMethods = ownInterfaces.contains(type.getFullyQualifiedName())
                || type.getOldClass().orElseThrow().getClassFile2().getAttribute("PermittedSubclasses") != null;
        return compatibility.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .map(JApiCompatibilityChange::getType)
                .filter(change -> !mayGainMethods
                        || (change != METHOD_ADDED_TO_INTERFACE
                                && change != METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE))
                .map(change -> part + ": " + change);
    }

    private static boolean isNewOrWasVisible(Optional<? extends CtMember> old) {
        return old.isEmpty() || (old.get().getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    }

    /** A member of an interface is public by itself, even where the interface is not. */
    private static boolean isReachable(CtClass type) {
        try {
            CtClass outer = type.getDeclaringClass();
            return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                    && (outer == null || isReachable(outer));
        } catch (NotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isNewOptionalElement(JApiMethod method) {
        return method.getOldMethod().isEmpty()
                && method.getNewMethod().orElseThrow().getMethodInfo2().getAttribute(AnnotationDefaultAttribute.tag)
                        != null;
    }

    /** japicmp is content if the old constructor stays, but a record pattern names every component. */
    private static Stream<String> ofRecord(JApiClass type) {
        CtClass before = type.getOldClass().orElseThrow();
        boolean changed = "java.lang.Record".equals(before.getClassFile2().getSuperclass())
                && !components(before).equals(components(type.getNewClass().orElseThrow()));
        return changed ? Stream.of(": RECORD_COMPONENTS_CHANGED") : Stream.of();
    }

    private static List<String> components(CtClass record) {
        return Arrays.stream(record.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .map(CtField::getName)
                .toList();
    }

    private static List<String> withLibraries(List<Path> jars) {
        return Stream.concat(jars.stream().map(Path::toString), Release.libraries().stream())
                .toList();
    }

    private static List<JApiCmpArchive> archives(List<Path> jars) {
        return jars.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "0")).toList();
    }
}
