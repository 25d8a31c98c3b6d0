package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.commit.IdSource;
import dev.larchdb.engine.internal.commit.Peers;
import dev.larchdb.engine.internal.upkeep.Chores;
import dev.larchdb.engine.internal.upkeep.Custody;

/** All that an engine does differently when other instances use its storage too. It is chosen once, at opening. */
public sealed interface Membership extends Peers, IdSource, Custody permits SoleInstance, SharedInstance {
    /** Starts the background work, if there is any. */
    default void start(Chores chores) {}

    /** Makes the head as fresh as a new snapshot must be. */
    default void refresh() {}

    /** Takes or keeps a role, unless another instance has it. */
    default boolean takeRole(String name) {
        return true;
    }

    default void leaveRole(String name) {}

    /** Returns how often storage has lost writes under this instance, after which commit numbers are given again. */
    default int losses() {
        return 0;
    }
}
