package dev.larchdb.engine.cli;

import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of a command that may be given a replica's URL, and the way to that replica. */
final class ReplicaOptions {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Option(names = "--endpoint", paramLabel = "URL", description = "Of an S3 store that is not Amazon's.")
    @Nullable
    String endpoint;

    @Option(names = "--region", paramLabel = "NAME", description = "Of a replica in S3.")
    @Nullable
    String region;

    ReplicaObjects open(String url) {
        StoreAddress address;
        StoreAddress.Access access = StoreAddress.Access.USUAL;
        try {
            address = StoreAddress.parse(url);
            access = endpoint == null ? access : access.withEndpoint(endpoint);
            access = region == null ? access : access.withRegion(region);
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
        return new ReplicaObjects(address, access, PATIENCE);
    }
}
