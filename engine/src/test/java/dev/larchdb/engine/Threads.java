package dev.larchdb.engine;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;

/** The kinds of thread that concurrent tests run on. */
public enum Threads {
    PLATFORM,
    VIRTUAL;

    /** Runs the work on each of several threads, and throws what any of them threw. */
    public void run(int count, IntConsumer work) throws Exception {
        ExecutorService executor = executor();
        try {
            List<Future<?>> futures = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                int thread = i;
                futures.add(executor.submit(() -> work.accept(thread)));
            }
            for (Future<?> future : futures) {
                future.get();
            }
        } finally {
            executor.shutdownNow();
        }
    }

    private ExecutorService executor() throws ReflectiveOperationException {
        if (this == PLATFORM) {
            return Executors.newCachedThreadPool();
        }
        assumeTrue(Runtime.version().feature() >= 21, "Virtual threads need Java 21.");
        return (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    }
}
