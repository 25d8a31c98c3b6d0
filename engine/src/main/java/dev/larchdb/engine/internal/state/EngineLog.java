package dev.larchdb.engine.internal.state;

import java.lang.System.Logger;

/** The one logger of the engine's parts. It bears the name of the class that users know. */
public final class EngineLog {
    public static final Logger LOG = System.getLogger("dev.larchdb.engine.LarchDatabase");

    private EngineLog() {}
}
