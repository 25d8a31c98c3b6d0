package dev.larchdb.autoconfigure.jpa.internal.report;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Gathers findings, each of which names its place and the remedy, and tells them all at once. */
public final class StartupReport {
    private static final Log LOG = LogFactory.getLog(StartupReport.class);

    private final Set<String> obstacles = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final boolean sqlStopsTheStart;
    private boolean hasSql;

    public StartupReport(boolean sqlStopsTheStart) {
        this.sqlStopsTheStart = sqlStopsTheStart;
    }

    public void obstacle(String finding) {
        obstacles.add(finding);
    }

    public void warning(String finding) {
        warnings.add(finding);
    }

    void nativeQuery(String place) {
        sql(place + " is a native query, and Larch runs no SQL. Write it in JPQL.");
    }

    void procedure(String place) {
        sql(place + " calls a stored procedure, and Larch has none. Write its work in Java or JPQL.");
    }

    /** Throws if anything stands in the way of the start, and otherwise logs the warnings. */
    public void deliver() {
        String watch = warnings.isEmpty() ? "" : "Larch is the JPA provider, so note:" + list(warnings);
        if (!obstacles.isEmpty()) {
            throw new UnsupportedApplicationException(
                    "Larch cannot be the JPA provider of this application as it is:" + list(obstacles)
                            + (watch.isEmpty() ? "" : "\n\n" + watch),
                    "Change what is listed, or take larch.jpa.enabled out to stay with the old database."
                            + (hasSql && sqlStopsTheStart
                                    ? " To start with native queries and procedures left in, set"
                                            + " larch.jpa.native-queries=fail-when-called."
                                    : ""));
        } else if (!watch.isEmpty()) {
            LOG.warn(watch);
        }
    }

    private void sql(String finding) {
        hasSql = true;
        if (sqlStopsTheStart) {
            obstacle(finding);
        } else {
            warning(finding + " It fails when it is called.");
        }
    }

    private static String list(Collection<String> findings) {
        return findings.stream()
                .map(finding -> "\n  - " + finding.strip().replace("\n", "\n    "))
                .collect(Collectors.joining());
    }
}
