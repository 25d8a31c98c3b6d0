package dev.larchdb.engine.internal.objects;

import dev.larchdb.engine.error.ReplicaUnavailableException;
import java.io.ByteArrayInputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.regions.providers.AwsProfileRegionProvider;
import software.amazon.awssdk.regions.providers.AwsRegionProviderChain;
import software.amazon.awssdk.regions.providers.SystemSettingsRegionProvider;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.utils.Md5Utils;

/**
 * Objects in S3, or in a store that speaks its protocol. The SDK finds the credentials, and repeats a request that was
 * throttled or has failed on the way.
 */
final class S3Store implements ObjectStore {
    private static final int NAME_TAKEN = 412;

    /** S3's answer to a conditional write that overlaps another request for its key. It asks for a repeat. */
    private static final int OVERLAP = 409;

    private static final int MAX_OVERLAPS = 5;

    /** An upload may take a second for each so many bytes, since a socket's timeout does not cover writing. */
    private static final int SLOWEST_BYTES_A_SECOND = 100_000;

    private final String bucket;
    private final String prefix;
    private final String url;
    private final Duration patience;
    private final S3Client client;

    S3Store(
            String bucket,
            String prefix,
            String url,
            @Nullable URI endpoint,
            @Nullable String region,
            Duration patience) {
        this.bucket = bucket;
        this.prefix = prefix;
        this.url = url;
        this.patience = patience;
        this.client = request("make a client", () -> client(endpoint, region, patience));
    }

    private static S3Client client(@Nullable URI endpoint, @Nullable String region, Duration patience) {
        // Other makers' stores often lack the SDK's newer checksums and chunked bodies, but all know Content-MD5.
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(patience.dividedBy(2))
                        .socketTimeout(patience))
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false));
        boolean elsewhere = endpoint != null || hasEndpointInEnvironment();
        if (elsewhere) {
            builder.endpointOverride(endpoint).forcePathStyle(true);
        }
        if (region != null) {
            builder.region(Region.of(region));
        } else if (elsewhere) {
            // The SDK's own chain ends by asking for the metadata of an EC2 instance, which says nothing of this store.
            builder.region(new AwsRegionProviderChain(
                            new SystemSettingsRegionProvider(), new AwsProfileRegionProvider(), () -> Region.US_EAST_1)
                    .getRegion());
        }
        return builder.build();
    }

    private static boolean hasEndpointInEnvironment() {
        return System.getenv("AWS_ENDPOINT_URL_S3") != null
                || System.getenv("AWS_ENDPOINT_URL") != null
                || System.getProperty("aws.endpointUrlS3") != null
                || System.getProperty("aws.endpointUrl") != null;
    }

    @Override
    public boolean create(String name, byte[] bytes) {
        Duration limit = patience.plusSeconds(bytes.length / SLOWEST_BYTES_A_SECOND);
        PutObjectRequest put = PutObjectRequest.builder()
                .bucket(bucket)
                .key(prefix + name)
                .ifNoneMatch("*")
                .contentMD5(Md5Utils.md5AsBase64(bytes))
                .overrideConfiguration(call -> call.apiCallAttemptTimeout(limit))
                .build();
        RequestBody body = RequestBody.fromContentProvider(
                () -> new ByteArrayInputStream(bytes), bytes.length, "application/octet-stream");
        return request("write " + name, () -> {
            for (int attempt = 1; ; attempt++) {
                try {
                    client.putObject(put, body);
                    return true;
                } catch (S3Exception e) {
                    if (e.statusCode() == NAME_TAKEN) {
                        return false;
                    } else if (e.statusCode() != OVERLAP || attempt == MAX_OVERLAPS) {
                        throw e;
                    }
                }
            }
        });
    }

    @Override
    public byte @Nullable [] get(String name) {
        return this.<byte @Nullable []>request("read " + name, () -> {
            try {
                return client.getObjectAsBytes(get -> get.bucket(bucket).key(prefix + name))
                        .asByteArrayUnsafe();
            } catch (NoSuchKeyException e) {
                return null;
            }
        });
    }

    @Override
    public Map<String, Long> list(String folder) {
        return request("list " + folder, () -> {
            Map<String, Long> sizes = new HashMap<>();
            client.listObjectsV2Paginator(list -> list.bucket(bucket).prefix(prefix + folder + "/"))
                    .contents()
                    .forEach(object -> sizes.put(object.key().substring(prefix.length()), object.size()));
            return sizes;
        });
    }

    @Override
    public void delete(String name) {
        request(
                "delete " + name,
                () -> client.deleteObject(delete -> delete.bucket(bucket).key(prefix + name)));
    }

    @Override
    public void close() {
        client.close();
    }

    private <T extends @Nullable Object> T request(String action, Supplier<T> request) {
        try {
            return request.get();
        } catch (SdkException | UncheckedIOException e) {
            throw new ReplicaUnavailableException(
                    "Could not " + action + " in the replica " + url + ": " + e.getMessage()
                            + ". Check that the bucket exists, and the endpoint, region and credentials.",
                    e);
        }
    }
}
