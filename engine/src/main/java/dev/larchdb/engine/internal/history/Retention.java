package dev.larchdb.engine.internal.history;

import java.time.Duration;

/**
 * How much of the past is kept: no more than is this old, and no more than fits in so many bytes.
 *
 * @param hold the age up to which a commit is kept beyond {@code age} for a listener that has not handled it
 */
public record Retention(Duration age, long bytes, Duration hold) {}
