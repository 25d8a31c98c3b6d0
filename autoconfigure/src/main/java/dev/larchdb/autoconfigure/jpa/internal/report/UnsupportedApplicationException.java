package dev.larchdb.autoconfigure.jpa.internal.report;

/** Stops a start with a {@link StartupReport}. */
final class UnsupportedApplicationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final String findings;
    final String action;

    UnsupportedApplicationException(String findings, String action) {
        super(findings + "\n\n" + action);
        this.findings = findings;
        this.action = action;
    }
}
