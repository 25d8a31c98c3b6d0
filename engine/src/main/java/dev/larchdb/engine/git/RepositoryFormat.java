package dev.larchdb.engine.git;

import dev.larchdb.engine.error.LarchException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.eclipse.jgit.errors.ConfigInvalidException;
import org.eclipse.jgit.lib.ConfigConstants;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.storage.file.FileBasedConfig;
import org.eclipse.jgit.util.FS;

/**
 * Refuses a repository whose format JGit does not implement. Git requires that of every program, but JGit passes over
 * the extensions that it does not know, and would write SHA-1 objects into any repository.
 */
final class RepositoryFormat {
    private static final String EXTENSIONS = ConfigConstants.CONFIG_EXTENSIONS_SECTION;

    private RepositoryFormat() {}

    /** Checks the configuration in the directory that all working trees of a repository share. */
    static void require(Path repository, File commonDirectory, boolean writing) throws IOException {
        FileBasedConfig config = new FileBasedConfig(new File(commonDirectory, Constants.CONFIG), FS.DETECTED);
        try {
            config.load();
        } catch (ConfigInvalidException e) {
            throw new IOException(e);
        }
        long version =
                config.getLong(ConfigConstants.CONFIG_CORE_SECTION, ConfigConstants.CONFIG_KEY_REPO_FORMAT_VERSION, 0);
        if (version > 1) {
            throw refusal(repository, "has format version " + version, writing);
        }
        for (String name : config.getNames(EXTENSIONS)) {
            String value = Objects.requireNonNullElse(config.getString(EXTENSIONS, null, name), "");
            boolean usable = switch (name.toLowerCase(Locale.ROOT)) {
                case "noop",
                        "noop-v1",
                        "preciousobjects",
                        "partialclone",
                        "worktreeconfig",
                        "relativeworktrees",
                        "submodulepathconfig" -> true;
                case "objectformat" -> value.equals("sha1");
                case "refstorage" -> value.equals(ConfigConstants.CONFIG_REF_STORAGE_REFTABLE);
                // Each new object would have to be entered under its second name.
                case "compatobjectformat" -> !writing;
                // Format 0 is older than extensions, and Git ignores unknown ones there.
                default -> version == 0;
            };
            if (!usable) {
                String what = name.equalsIgnoreCase("objectFormat") && value.equals("sha256")
                        ? "names its objects by SHA-256"
                        : "sets " + EXTENSIONS + "." + name + " to " + value;
                throw refusal(repository, what, writing);
            }
        }
    }

    private static LarchException refusal(Path repository, String what, boolean writing) {
        return new LarchException("The repository " + repository + " " + what + ", which Larch cannot "
                + (writing ? "write" : "read")
                + ". Nothing was changed. Use one made by 'git init --object-format=sha1';"
                + " 'git fast-export' and 'git fast-import' carry commits between the two.");
    }
}
