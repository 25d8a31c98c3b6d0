package dev.larchdb.project;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds the sets of classes that all reach each other. A class counts as one with those nested in it. */
final class ClassCycles {
    private ClassCycles() {}

    static List<Set<String>> largerThan(int size, JavaClasses classes) {
        Map<String, Set<String>> uses = new HashMap<>();
        for (JavaClass type : classes) {
            Set<String> used = uses.computeIfAbsent(unit(type), name -> new HashSet<>());
            type.getDirectDependenciesFromSelf().stream()
                    .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                    .filter(target -> classes.contain(target.getName()))
                    .forEach(target -> used.add(unit(target)));
        }
        Map<String, Set<String>> reached = new HashMap<>();
        uses.keySet().forEach(name -> reached.put(name, reachedFrom(name, uses)));
        return reached.keySet().stream()
                .<Set<String>>map(name -> reached.get(name).stream()
                        .filter(other -> reached.get(other).contains(name))
                        .collect(Collectors.toCollection(TreeSet::new)))
                .filter(cycle -> cycle.size() > size)
                .distinct()
                .toList();
    }

    /** The cases of a sealed class are one closed set, whichever files they lie in. */
    private static String unit(JavaClass type) {
        if (type.getEnclosingClass().isPresent()) {
            return unit(type.getEnclosingClass().get());
        }
        return type.getRawSuperclass()
                .filter(parent -> parent.getPackageName().equals(type.getPackageName())
                        && parent.reflect().isSealed())
                .map(ClassCycles::unit)
                .orElse(type.getName());
    }

    private static Set<String> reachedFrom(String start, Map<String, Set<String>> uses) {
        Set<String> reached = new HashSet<>(Set.of(start));
        Deque<String> open = new ArrayDeque<>(reached);
        while (!open.isEmpty()) {
            uses.get(open.pop()).stream().filter(reached::add).forEach(open::push);
        }
        return reached;
    }
}
