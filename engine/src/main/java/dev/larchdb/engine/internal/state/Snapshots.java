package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.internal.tree.Preloader;
import java.util.concurrent.CompletableFuture;

/** Pins the latest state for a reader, and gives readers their working memory. */
public final class Snapshots {
    private final Pins pins;
    private final Runnable refresh;
    private final Lifecycle lifecycle;
    private final QueryMemory queryMemory;

    /** {@code refresh} makes the head as fresh as a new snapshot must be. */
    public Snapshots(Pins pins, Runnable refresh, Lifecycle lifecycle, QueryMemory queryMemory) {
        this.pins = pins;
        this.refresh = refresh;
        this.lifecycle = lifecycle;
        this.queryMemory = queryMemory;
    }

    public Pin pinLatest() {
        refresh.run();
        Pin pin = pins.pinHead();
        if (lifecycle.isClosing()) {
            pin.close();
            throw Lifecycle.closed();
        }
        return pin;
    }

    Scratch scratch(Pin owner) {
        return new Scratch(queryMemory, owner);
    }

    /** Loads a range of the latest state into the cache, on a thread of its own. */
    CompletableFuture<Void> preload(byte[] from, byte[] to) {
        Pin latest = pinLatest();
        return CompletableFuture.runAsync(() -> Preloader.load(latest.state.tree(), from, to), work -> {
                    Thread thread = new Thread(work, "larch-preload");
                    thread.setDaemon(true);
                    thread.start();
                })
                .whenComplete((done, failure) -> latest.close());
    }
}
