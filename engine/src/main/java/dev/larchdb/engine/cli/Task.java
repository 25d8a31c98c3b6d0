package dev.larchdb.engine.cli;

import java.io.IOException;

/** One command, whose fields hold its arguments. */
interface Task {
    int FAILED = 1;
    int USAGE = 2;
    int DAMAGED = 3;
    int LOCKED = 4;
    int BAD_KEY = 5;

    /** Does the work, and returns the exit code. */
    int run(CommandContext context) throws IOException;
}
