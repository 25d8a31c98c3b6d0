package dev.larchdb.engine.eav.query.internal.filter;

/** What the planner charges for each kind of work, in units of stepping to the next key. */
public final class Cost {
    public static final double KEY = 1;
    /** Passing an id through a heap or a sort. */
    public static final double SORT = 3;
    /** Reading the next row of a sequential scan. */
    public static final double ROW = 10;
    /** Descending the tree. */
    public static final double SEEK = 20;
    /** Reading a row by its id. */
    public static final double LOAD = SEEK + ROW;

    /** The guess at how many entities lie across a to-many link. */
    public static final double FAN_OUT = 5;
    /** The guess at the share of entities that pass a test for which there is no index to count. */
    public static final double SELECTIVITY = 0.25;

    private Cost() {}
}
