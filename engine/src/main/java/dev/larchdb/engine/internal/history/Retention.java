package dev.larchdb.engine.internal.history;

import java.time.Duration;

/** How much of the past is kept: no more than is this old, and no more than fits in so many bytes. */
public record Retention(Duration age, long bytes) {}
