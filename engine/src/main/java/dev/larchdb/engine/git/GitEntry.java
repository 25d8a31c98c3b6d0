package dev.larchdb.engine.git;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.lib.ObjectId;
import org.jspecify.annotations.Nullable;

/** An entry of a Git tree. Below a table, its name is a sort number, a space and the official name. */
record GitEntry(String name, FileMode mode, ObjectId id) {
    private static final Pattern NUMBERED = Pattern.compile("([0-9]+) (.*)", Pattern.DOTALL);

    boolean isTree() {
        return mode.getObjectType() == Constants.OBJ_TREE;
    }

    /** Returns the sort number, which a file that was added by hand may lack. */
    @Nullable
    String number() {
        Matcher parts = NUMBERED.matcher(name);
        return parts.matches() ? parts.group(1) : null;
    }

    String officialName() {
        Matcher parts = NUMBERED.matcher(name);
        return parts.matches() ? parts.group(2) : name;
    }
}
