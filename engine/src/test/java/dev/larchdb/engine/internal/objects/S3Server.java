package dev.larchdb.engine.internal.objects;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.services.s3.S3Client;

/** SeaweedFS on the loopback, one for each JVM. A test that lacks it is skipped, except in CI. */
public final class S3Server {
    /** With these the AWS SDK looks nowhere else for credentials or a region. */
    private static final Map<String, String> SETTINGS = Map.of(
            "aws.accessKeyId", "larch",
            "aws.secretAccessKey", "larch-secret",
            "aws.region", "us-east-1",
            "aws.disableEc2Metadata", "true");

    private static final String BUCKET = "replicas";
    private static final List<String> PARTS = List.of("master", "volume", "filer", "s3");
    private static S3Server running;

    @SuppressWarnings("UnusedVariable") // It keeps the shell's input open.
    private final Process shell;

    private final int port;

    private S3Server(Process shell, int port) {
        this.shell = shell;
        this.port = port;
    }

    public static synchronized S3Server get() {
        if (running == null) {
            Optional<Path> weed = Stream.concat(
                            Stream.of("../target/seaweedfs/bin"),
                            Stream.of(System.getenv("PATH").split(File.pathSeparator)))
                    .map(directory -> Path.of(directory, "weed").toAbsolutePath())
                    .filter(Files::isExecutable)
                    .findFirst();
            String missing = "There is no SeaweedFS. Put weed on the PATH, or install it as .ci/run does.";
            assumeTrue(weed.isPresent() || "true".equals(System.getenv("CI")), missing);
            SETTINGS.forEach(System::setProperty);
            try {
                running = start(weed.orElseThrow(() -> new AssertionError(missing)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return running;
    }

    /** Returns the options that give another JVM the credentials. */
    public static List<String> javaOptions() {
        return SETTINGS.entrySet().stream().map(setting -> "-D" + setting).toList();
    }

    /** Returns a place that nothing has used. */
    public String newUrl() {
        return "s3://" + BUCKET + "/" + UUID.randomUUID();
    }

    public String endpoint() {
        return "http://127.0.0.1:" + port;
    }

    int port() {
        return port;
    }

    public ObjectStore store(String url) {
        return StoreAddress.parse(url).open(StoreAddress.Access.USUAL.withEndpoint(endpoint()), Duration.ofSeconds(30));
    }

    private static S3Server start(Path weed) throws IOException {
        Path home = Files.createTempDirectory("weed");
        Files.writeString(home.resolve("s3.json"), """
                {"identities": [{"name": "larch", "actions": ["Admin", "Read", "Write", "List"],
                  "credentials": [{"accessKey": "larch", "secretKey": "larch-secret"}]}]}""");
        int[] ports = freePorts(2 * PARTS.size());
        List<String> command = new ArrayList<>(List.of(
                weed.toString(),
                "-logtostderr=true",
                "server",
                "-dir=.",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.peers=none",
                "-master.volumeSizeLimitMB=1024",
                "-volume.max=64",
                "-volume.minFreeSpace=0",
                "-filer.localSocket=" + home.resolve("filer.sock"),
                "-s3",
                "-s3.config=s3.json",
                "-s3.port.iceberg=0",
                "-s3.localSocket=" + home.resolve("s3.sock")));
        List<String> litter = new ArrayList<>(List.of(home.toString()));
        for (int i = 0; i < PARTS.size(); i++) {
            command.add("-" + PARTS.get(i) + ".port=" + ports[2 * i]);
            command.add("-" + PARTS.get(i) + ".port.grpc=" + ports[2 * i + 1]);
            litter.add("/tmp/seaweedfs-" + PARTS.get(i) + "-grpc-" + ports[2 * i + 1] + ".sock");
        }
        // The shell's input ends with this JVM, however that ends.
        String script = "\"$@\" & read -r never; kill -9 $!; wait; rm -rf '" + String.join("' '", litter) + "'";
        command.addAll(0, List.of("sh", "-c", script, "sh"));
        Process shell = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("log").toFile())
                .start();
        S3Server server = new S3Server(shell, ports[ports.length - 2]);
        server.awaitBucket(home.resolve("log"));
        // After its first write, a new server holds the others up until it is 15 seconds old.
        try (ObjectStore store = server.store(server.newUrl())) {
            store.create("warm/first", new byte[1]);
            store.create("warm/second", new byte[1]);
        }
        return server;
    }

    private void awaitBucket(Path log) throws IOException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        try (S3Client client = S3Client.builder()
                .httpClient(UrlConnectionHttpClient.create())
                .endpointOverride(URI.create(endpoint()))
                .forcePathStyle(true)
                .build()) {
            while (true) {
                try {
                    client.createBucket(create -> create.bucket(BUCKET));
                    return;
                } catch (SdkException e) {
                    if (System.nanoTime() > deadline) {
                        throw new AssertionError("SeaweedFS did not start:\n" + Files.readString(log), e);
                    }
                    LockSupport.parkNanos(100_000_000);
                }
            }
        }
    }

    private static int[] freePorts(int count) throws IOException {
        List<ServerSocket> sockets = new ArrayList<>();
        while (sockets.size() < count) {
            sockets.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        }
        for (ServerSocket socket : sockets) {
            socket.close();
        }
        return sockets.stream().mapToInt(ServerSocket::getLocalPort).toArray();
    }
}
