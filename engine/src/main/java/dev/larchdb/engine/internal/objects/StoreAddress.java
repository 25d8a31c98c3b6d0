package dev.larchdb.engine.internal.objects;

import dev.larchdb.engine.error.LarchException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a replica lies. Its text is a URL, and no error repeats one that was refused, which may hold a secret. */
public sealed interface StoreAddress {
    /** How S3 is reached. What is null is left to the AWS SDK. */
    record Access(@Nullable URI endpoint, @Nullable String region) {
        public static final Access USUAL = new Access(null, null);

        public Access withEndpoint(String url) {
            try {
                if (url.matches("https?://[^/@?#]+(/[^@?#]*)?")) {
                    return new Access(new URI(url), region);
                }
            } catch (URISyntaxException e) {
                // It is refused below.
            }
            throw new IllegalArgumentException(
                    "The replica's endpoint must be a URL such as https://s3.example.com:9000,"
                            + " without a user or a query.");
        }

        public Access withRegion(String name) {
            if (!name.matches("[A-Za-z0-9_-]+")) {
                throw new IllegalArgumentException("The replica's region must be a name such as eu-north-1.");
            }
            return new Access(endpoint, name);
        }
    }

    /** Tells whether a text is meant as such a URL, though it may be a wrong one. */
    static boolean looksLikeOne(String text) {
        return text.startsWith("s3:") || text.startsWith("file:");
    }

    static StoreAddress parse(String url) {
        Matcher s3 = Bucket.URL.matcher(url);
        if (s3.matches()) {
            return new Bucket(
                    s3.group(1), s3.group(2).isEmpty() ? "" : s3.group(2).substring(1) + "/");
        } else if (url.matches("file:(///|/)?[^/].*")) {
            return new Folder(Folder.pathOf(url).toAbsolutePath().normalize());
        }
        throw new IllegalArgumentException("The replica's URL must be like s3://bucket/shop or file:/mnt/disk/shop."
                + " It takes no credentials, and the endpoint and the region have settings of their own.");
    }

    /** Prepares for requests, but makes none. {@code patience} is how long the store may be silent. */
    ObjectStore open(Access access, Duration patience);

    /** A directory, of which only the last name need not exist. */
    record Folder(Path path) implements StoreAddress {
        private static Path pathOf(String url) {
            try {
                return Path.of(new URI(url));
            } catch (URISyntaxException | IllegalArgumentException notAsPathToUriWritesIt) {
                return Path.of(url.substring("file:".length()));
            }
        }

        @Override
        public ObjectStore open(Access access, Duration patience) {
            return new FolderStore(path, toString());
        }

        @Override
        public String toString() {
            return "file:" + path;
        }
    }

    /** The keys of a bucket that start with a prefix, which is empty or ends in a slash. */
    record Bucket(String name, String prefix) implements StoreAddress {
        private static final Pattern URL =
                Pattern.compile("s3://([A-Za-z0-9][A-Za-z0-9._-]{1,254})((?:/(?!\\.\\.?(?:/|$))[^/?#\\p{Cntrl}]+)*)/?");

        @Override
        public ObjectStore open(Access access, Duration patience) {
            try {
                Class.forName("software.amazon.awssdk.services.s3.S3Client");
                Class.forName("software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient");
            } catch (ClassNotFoundException e) {
                throw new LarchException("The replica " + this + " needs the AWS SDK. Add the dependencies"
                        + " software.amazon.awssdk:s3 and software.amazon.awssdk:url-connection-client.");
            }
            return new S3Store(name, prefix, toString(), access.endpoint(), access.region(), patience);
        }

        @Override
        public String toString() {
            return ("s3://" + name + "/" + prefix).replaceFirst("/$", "");
        }
    }
}
