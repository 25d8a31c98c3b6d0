package dev.larchdb.engine.jpql.internal.syntax;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the name that was probably meant. */
public final class Suggestion {
    private static final int MOST_LISTED = 12;

    private Suggestion() {}

    /** Returns a sentence, after a space, that offers the nearest name, or else lists the names if they are few. */
    public static String among(String written, Collection<String> names) {
        String nearest = nearest(written, names);
        if (nearest != null) {
            return " Did you mean \"" + nearest + "\"?";
        }
        return names.isEmpty() || names.size() > MOST_LISTED ? "" : " Choose from: " + String.join(", ", names) + ".";
    }

    public static @Nullable String nearest(String written, Collection<String> names) {
        String nearest = null;
        int least = Math.min(3, Math.max(1, written.length() / 3)) + 1;
        String wanted = plain(written);
        for (String name : names) {
            String offered = plain(name);
            int distance = Math.abs(offered.length() - wanted.length()) < least ? distance(wanted, offered) : least;
            if (distance < least && !name.equals(written)) {
                least = distance;
                nearest = name;
            }
        }
        return nearest;
    }

    /** Makes a column's name, such as {@code unit_price}, equal to its attribute's. */
    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("_", "");
    }

    /** Counts the characters to add, drop, replace or swap with a neighbour. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replaced = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replaced, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
