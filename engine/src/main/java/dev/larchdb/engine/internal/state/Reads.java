package dev.larchdb.engine.internal.state;

/** Where a view notes the ranges that it reads. */
public interface Reads {
    ReadSet.Range add(byte[] from, byte[] to);

    /** Narrows a range to what its cursor has passed. */
    void narrow(ReadSet.Range range, boolean ascending, byte[] progress);
}
