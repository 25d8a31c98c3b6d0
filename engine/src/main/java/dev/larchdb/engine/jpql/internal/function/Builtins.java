package dev.larchdb.engine.jpql.internal.function;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The table of functions. */
public final class Builtins {
    private static final Map<String, Builtin> ALL = new TreeMap<>();

    static {
        TextFunctions.addTo(ALL);
        NumberFunctions.addTo(ALL);
        DateFunctions.addTo(ALL);
        DateArithmetic.addTo(ALL);
        DateFormats.addTo(ALL);
        ALL.put("cast", Casts.CAST);
    }

    private Builtins() {}

    public static @Nullable Builtin find(String name) {
        return ALL.get(name);
    }

    public static List<String> names() {
        return ALL.keySet().stream()
                .filter(name -> Character.isLetter(name.charAt(0)) && !name.equals("negate"))
                .toList();
    }
}
