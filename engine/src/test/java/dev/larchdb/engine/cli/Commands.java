package dev.larchdb.engine.cli;

/** Gives tests in other packages the command line. */
public final class Commands {
    private Commands() {}

    /** Runs a command that must succeed, and returns its output. */
    public static String larch(Object... arguments) {
        return Run.larch(arguments).ok();
    }
}
