package dev.larchdb.engine.internal.replica.journal;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.objects.ObjectStore;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.form.ObjectKind;
import dev.larchdb.engine.internal.replica.form.ObjectNames;
import dev.larchdb.engine.internal.state.Lifecycle;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A replica's store, whose objects are decoded on the way in. One that is missing or wrong is damage. */
public final class ReplicaObjects implements AutoCloseable {
    private static final int PARALLEL = 8;
    private static final long WINDOW_BYTES = 3L * ObjectKind.FULL_BYTES;

    private final ObjectStore store;
    private final String url;
    private volatile long wroteAt = System.nanoTime();
    private volatile boolean closed;

    public ReplicaObjects(StoreAddress address, StoreAddress.Access access, Duration patience) {
        this.store = address.open(access, patience);
        this.url = address.toString();
    }

    public String url() {
        return url;
    }

    /** Returns the {@link System#nanoTime} at which the store last took a write. */
    public long wroteAt() {
        return wroteAt;
    }

    /** Stores an object unless another has its name, and tells whether this one is there. */
    boolean createOrFind(String name, byte[] object) {
        return create(name, object) || Arrays.equals(object, store().get(name));
    }

    boolean create(String name, byte[] object) {
        boolean created = store().create(name, object);
        wroteAt = System.nanoTime();
        return created;
    }

    /** Stores an object under a fresh name, which only a repeat of this very write can have taken. */
    public void put(String name, byte[] object) {
        create(name, object);
    }

    public byte @Nullable [] bytesOf(String name) {
        return store().get(name);
    }

    public <T> T get(String name, BiFunction<String, byte[], T> decoder) {
        return decode(name, store().get(name), decoder);
    }

    public <T> T decode(String name, byte @Nullable [] object, BiFunction<String, byte[], T> decoder) {
        if (object == null) {
            throw damage(name, "it is missing");
        }
        try {
            return decoder.apply(name, object);
        } catch (IllegalArgumentException e) {
            throw damage(name, String.valueOf(e.getMessage()));
        }
    }

    /** Gives objects in order, null where one is missing, and fetches a few ahead. It ends when the taker says false. */
    public <S> void fetch(List<S> wanted, Function<S, String> name, ToLongFunction<S> size, Taker<S> taker) {
        ExecutorService pool = Executors.newFixedThreadPool(PARALLEL, work -> {
            Thread thread = new Thread(work, "larch-download");
            thread.setDaemon(true);
            return thread;
        });
        try {
            Deque<CompletableFuture<byte @Nullable []>> ahead = new ArrayDeque<>();
            long bytes = 0;
            int asked = 0;
            for (S next : wanted) {
                while (asked < wanted.size() && ahead.size() < PARALLEL && bytes < WINDOW_BYTES) {
                    S one = wanted.get(asked++);
                    bytes += size.applyAsLong(one);
                    ahead.add(CompletableFuture.<byte @Nullable []>supplyAsync(() -> bytesOf(name.apply(one)), pool));
                }
                bytes -= size.applyAsLong(next);
                if (!taker.take(next, await(ahead.remove()))) {
                    return;
                }
            }
        } finally {
            pool.shutdown();
        }
    }

    /** What {@link #fetch} gives its objects to. */
    @FunctionalInterface
    public interface Taker<S> {
        boolean take(S wanted, byte @Nullable [] object);
    }

    /** Returns Larch's own objects in a folder, with their sizes. */
    public NavigableMap<String, Long> list(String folder) {
        NavigableMap<String, Long> sizes = new TreeMap<>(store().list(folder));
        sizes.keySet().removeIf(name -> ObjectNames.slotIn(name) < 0);
        return sizes;
    }

    public void delete(String name) {
        store().delete(name);
    }

    public DamagedDatabaseException damage(String name, String problem) {
        return new DamagedDatabaseException(url + "/" + name, problem);
    }

    /** Refuses every further request. */
    @Override
    public void close() {
        closed = true;
        store.close();
    }

    private ObjectStore store() {
        if (closed) {
            throw Lifecycle.closed();
        }
        return store;
    }

    private static byte @Nullable [] await(CompletableFuture<byte @Nullable []> download) {
        try {
            return download.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }
}
