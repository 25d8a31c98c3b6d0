package dev.larchdb.engine.internal.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Stands on the loopback before the tests' S3 server, notes each request, and spoils those that it is told to. */
public final class FaultyEndpoint implements AutoCloseable {
    private static final Pattern LENGTH = Pattern.compile("(?i)content-length: (\\d+)");

    public enum Fault {
        NONE,
        CUT,
        /** The request is not even read to its end. */
        HANG,
        THROTTLE,
        OVERLAP,
        /** The server does the request, and its answer is lost. */
        LOSE_ANSWER,
        /** The server refuses the request, and the client is told that it was done. */
        CLAIM_SUCCESS
    }

    public record Request(String method, String target, int bytes) {}

    public final List<Request> requests = new CopyOnWriteArrayList<>();

    private final ServerSocket listener;
    private final int serverPort;
    private final Set<Socket> hung = ConcurrentHashMap.newKeySet();
    private volatile Function<Request, Fault> faults = request -> Fault.NONE;

    public FaultyEndpoint(S3Server server) throws IOException {
        serverPort = server.port();
        listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                inBackground(() -> serve(client));
            }
        });
    }

    public String endpoint() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    public void spoil(Function<Request, Fault> how) {
        faults = how;
    }

    private void serve(Socket client) throws IOException {
        InputStream in = new BufferedInputStream(client.getInputStream());
        String head = readHead(in);
        Matcher length = LENGTH.matcher(head);
        String[] words = head.split(" ", 3);
        Request request = new Request(words[0], words[1], length.find() ? Integer.parseInt(length.group(1)) : 0);
        requests.add(request);
        Fault fault = faults.apply(request);
        if (fault == Fault.HANG) {
            hung.add(client);
            return;
        }
        try (client) {
            OutputStream out = client.getOutputStream();
            String plainHead = head.replaceAll("(?i)expect: 100-continue\r\n", "");
            if (!plainHead.equals(head)) {
                out.write("HTTP/1.1 100 Continue\r\n\r\n".getBytes(UTF_8));
            }
            byte[] body = in.readNBytes(request.bytes);
            switch (fault) {
                case THROTTLE -> out.write(error(503, "SlowDown"));
                case OVERLAP -> out.write(error(409, "ConditionalRequestConflict"));
                case LOSE_ANSWER -> forward(plainHead, body);
                case CLAIM_SUCCESS -> {
                    forward(plainHead, body);
                    out.write("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 0\r\n\r\n".getBytes(UTF_8));
                }
                case NONE -> out.write(forward(plainHead, body));
                default -> {}
            }
        }
    }

    private byte[] forward(String head, byte[] body) throws IOException {
        try (Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort)) {
            String closing =
                    head.replaceAll("(?i)connection: .*\r\n", "").replaceFirst("\r\n", "\r\nConnection: close\r\n");
            server.getOutputStream().write(closing.getBytes(UTF_8));
            server.getOutputStream().write(body);
            InputStream in = new BufferedInputStream(server.getInputStream());
            ByteArrayOutputStream answer = new ByteArrayOutputStream();
            String answerHead = readHead(in);
            answer.write(answerHead.getBytes(UTF_8));
            Matcher length = LENGTH.matcher(answerHead);
            answer.write(length.find() ? in.readNBytes(Integer.parseInt(length.group(1))) : in.readAllBytes());
            return answer.toByteArray();
        }
    }

    private static byte[] error(int status, String code) {
        String xml = "<Error><Code>" + code + "</Code><Message>" + code + "</Message></Error>";
        return ("HTTP/1.1 " + status + " Error\r\nConnection: close\r\nContent-Length: " + xml.length() + "\r\n\r\n"
                        + xml)
                .getBytes(UTF_8);
    }

    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", Math.max(0, head.length() - 4)) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            head.append((char) next);
        }
        return head.toString();
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException e) {
                // The other side has gone, which the test sees for itself.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : hung) {
            socket.close();
        }
    }
}
