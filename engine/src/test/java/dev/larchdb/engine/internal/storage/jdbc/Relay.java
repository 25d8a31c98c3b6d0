package dev.larchdb.engine.internal.storage.jdbc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** An address on the loopback that leads to a server there. It can be moved to another, and can fall silent. */
public final class Relay implements AutoCloseable {
    private final InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    private final ServerSocket listener = new ServerSocket(0, 50, loopback);
    private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
    private volatile int target;
    private volatile int silences;
    private volatile boolean silent;

    public Relay(int target) throws IOException {
        this.target = target;
        inBackground(this::accept);
    }

    public int port() {
        return listener.getLocalPort();
    }

    public String url() {
        return Postgres.url(port());
    }

    /** Leads new connections elsewhere, and leaves the old ones as they are. */
    void moveTo(int port) {
        target = port;
    }

    /** From now on no byte passes, and nothing is closed. The connections that this meets never recover. */
    public synchronized void fallSilent() {
        silent = true;
        silences++;
    }

    public void resume() {
        silent = false;
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                sockets.add(client);
                if (!silent) {
                    connect(client);
                }
            } catch (IOException e) {
                // The relay was closed.
            }
        }
    }

    private void connect(Socket client) throws IOException {
        try {
            int era = silences;
            Socket server = new Socket(loopback, target);
            sockets.add(server);
            inBackground(() -> copy(client, server, era));
            inBackground(() -> copy(server, client, era));
        } catch (IOException refused) {
            client.close();
        }
    }

    private void copy(Socket from, Socket to, int era) {
        byte[] buffer = new byte[1 << 14];
        try {
            to.setTcpNoDelay(true);
            for (int n; (n = from.getInputStream().read(buffer)) >= 0 && era == silences; ) {
                to.getOutputStream().write(buffer, 0, n);
            }
        } catch (IOException e) {
            // One end has gone, which the other learns below.
        }
        if (era == silences) {
            end(to);
        }
    }

    private static void end(Socket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            // It is gone either way.
        }
    }

    private static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        sockets.forEach(Relay::end);
    }
}
