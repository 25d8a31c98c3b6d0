package dev.larchdb.engine.internal.storage;

/**
 * One commit as storage keeps it.
 *
 * @param number its place in the log, counted from 1 without gaps
 * @param token its writer's mark, which settles whose append won when a reply is lost
 */
@SuppressWarnings("ArrayRecordComponent") // Bodies are large, and are never compared.
public record LogRecord(long number, long token, byte[] body) {}
