package dev.larchdb.engine;

/**
 * When a commit reaches the disk. With either, a crash leaves whole commits only, and in order.
 *
 * <p>Constants may be added.
 */
public enum Durability {
    /** Before it returns, and before any reader sees it. */
    SYNC,
    /** Within the flush interval. It survives the end of the process at once, but a power loss only from then on. */
    ASYNC
}
