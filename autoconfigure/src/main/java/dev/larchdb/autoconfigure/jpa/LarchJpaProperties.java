package dev.larchdb.autoconfigure.jpa;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The settings under {@code larch.jpa}.
 *
 * <p>This class is public for Spring's use. The properties are the API, and its methods are not.
 */
@ConfigurationProperties("larch.jpa")
public class LarchJpaProperties {
    /** When a native query or a stored procedure fails. */
    public enum NativeQueries {
        /** The start-up report lists it, and stops the start. */
        FAIL_AT_STARTUP,
        /** The report only warns of it. */
        FAIL_WHEN_CALLED
    }

    /** Whether Larch is the JPA provider, in place of Hibernate and the DataSource. */
    private boolean enabled;

    /** Whether an empty Larch database is filled, once, from the application's DataSource. */
    private boolean copyExisting;

    /** When a native query or a stored procedure, which Larch cannot run, fails. */
    private NativeQueries nativeQueries = NativeQueries.FAIL_AT_STARTUP;

    /**
     * Whether a column that states no length or scale has Hibernate's: 255 characters, and two decimal places. By default it
     * has, unless scripts have made the tables.
     */
    private @Nullable Boolean columnDefaults;

    public @Nullable Boolean getColumnDefaults() {
        return columnDefaults;
    }

    public void setColumnDefaults(@Nullable Boolean columnDefaults) {
        this.columnDefaults = columnDefaults;
    }

    public boolean isEnabled() {
        return enabled;
    }

    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    public boolean isCopyExisting() {
        return copyExisting;
    }

    public void setCopyExisting(boolean copyExisting) {
        this.copyExisting = copyExisting;
    }

    public NativeQueries getNativeQueries() {
        return nativeQueries;
    }

    public void setNativeQueries(NativeQueries nativeQueries) {
        this.nativeQueries = nativeQueries;
    }
}
