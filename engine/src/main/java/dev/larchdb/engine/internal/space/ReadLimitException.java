package dev.larchdb.engine.internal.space;

/** More keys were visited than {@link Keys#limitReads} allows. Reading can go on once the limit is raised. */
public final class ReadLimitException extends RuntimeException {

    public ReadLimitException() {
        super("More keys were read than the limit allows.");
    }
}
