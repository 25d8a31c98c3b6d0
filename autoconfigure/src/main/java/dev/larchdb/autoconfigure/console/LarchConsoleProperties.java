package dev.larchdb.autoconfigure.console;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The settings under {@code larch.console}.
 *
 * <p>This class is public for Spring's use. The properties are the API, and its methods are not.
 */
@ConfigurationProperties("larch.console")
public class LarchConsoleProperties {

    /** Whether to serve the console. */
    private boolean enabled;

    /** Path of the console within the application. */
    private String path = "/larch";

    /** Whether to refuse all edits. */
    private boolean readOnly = true;

    /** Whether to answer other machines and forwarded requests. The console has no login of its own. */
    private boolean allowRemote;

    /** Whether remote requests from nobody who has signed in are intended, and so neither refused nor warned of. */
    private boolean allowAnonymous;

    /** Host names that the console answers under, besides those of the loopback. An asterisk allows any. */
    private List<String> allowedHosts = new ArrayList<>();

    /** Largest body of a request. */
    private DataSize maxRequestSize = DataSize.ofMegabytes(1);

    /** Number of keys after which a query is given up, unless it asks for a scan. */
    private long readLimit = 250_000;

    /** Time after which a JPQL statement is stopped, also in a scan. A download has this long for each row. */
    private Duration queryTimeout = Duration.ofMinutes(1);

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    public String getPath() {
        return path;
    }

    public void setPath(String path) {
        this.path = path;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public void setReadOnly(boolean readOnly) {
        this.readOnly = readOnly;
    }

    public boolean isAllowRemote() {
        return allowRemote;
    }

    public void setAllowRemote(boolean allowRemote) {
        this.allowRemote = allowRemote;
    }

    public boolean isAllowAnonymous() {
        return allowAnonymous;
    }

    public void setAllowAnonymous(boolean allowAnonymous) {
        this.allowAnonymous = allowAnonymous;
    }

    public List<String> getAllowedHosts() {
        return allowedHosts;
    }

    public void setAllowedHosts(List<String> allowedHosts) {
        this.allowedHosts = allowedHosts;
    }

    public DataSize getMaxRequestSize() {
        return maxRequestSize;
    }

    public void setMaxRequestSize(DataSize maxRequestSize) {
        this.maxRequestSize = maxRequestSize;
    }

    public long getReadLimit() {
        return readLimit;
    }

    public void setReadLimit(long readLimit) {
        this.readLimit = readLimit;
    }

    public Duration getQueryTimeout() {
        return queryTimeout;
    }

    public void setQueryTimeout(Duration queryTimeout) {
        this.queryTimeout = queryTimeout;
    }
}
