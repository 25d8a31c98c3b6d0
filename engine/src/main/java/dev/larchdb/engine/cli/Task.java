package dev.larchdb.engine.cli;

import java.io.IOException;

/** One command, whose fields hold its arguments. */
interface Task {
    /** Does the work, and returns the exit code. */
    int run(Session session) throws IOException;
}
