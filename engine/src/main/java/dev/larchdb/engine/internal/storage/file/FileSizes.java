package dev.larchdb.engine.internal.storage.file;

/**
 * The sizes at which files and buffers turn over. They are no part of the format.
 *
 * @param logFile the length from which a log file takes no more commits
 * @param logStride how far apart the commits lie whose offsets are remembered
 * @param segment the length from which a segment takes no more pages
 * @param buffer how much is read, written or zeroed at a time
 */
public record FileSizes(long logFile, int logStride, long segment, int buffer) {
    public static final FileSizes DEFAULT = new FileSizes(16 << 20, 128 << 10, 16 << 20, 256 << 10);
}
