package dev.larchdb.bench.tracks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** An address on the loopback that leads to a server there, and delivers all bytes half a round trip late. */
final class DelayedLink implements AutoCloseable {
    private final InetAddress loopback = InetAddress.getLoopbackAddress();
    private final ServerSocket listener = new ServerSocket(0, 50, loopback);
    private final ScheduledExecutorService deliveries = Executors.newSingleThreadScheduledExecutor();
    private volatile long delayNanos;

    private interface Transfer {
        void run() throws IOException;
    }

    DelayedLink(int target) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(loopback, target);
                inBackground(() -> copy(client, server));
                inBackground(() -> copy(server, client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** Sets the length of a round trip, while nothing is under way or to a greater one. */
    void lengthen(Duration roundTrip) {
        delayNanos = roundTrip.toNanos() / 2;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        deliveries.shutdown();
    }

    private void copy(Socket from, Socket to) throws IOException {
        to.setTcpNoDelay(true);
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
            byte[] bytes = Arrays.copyOf(buffer, count);
            later(() -> to.getOutputStream().write(bytes));
        }
        later(to::close);
    }

    private void later(Transfer transfer) {
        if (!deliveries.isShutdown()) {
            var unused = deliveries.schedule(quietly(transfer), delayNanos, TimeUnit.NANOSECONDS);
        }
    }

    private static void inBackground(Transfer transfer) {
        Thread thread = new Thread(quietly(transfer), "link");
        thread.setDaemon(true);
        thread.start();
    }

    private static Runnable quietly(Transfer transfer) {
        return () -> {
            try {
                transfer.run();
            } catch (IOException e) {
                // One end has closed.
            }
        };
    }
}
