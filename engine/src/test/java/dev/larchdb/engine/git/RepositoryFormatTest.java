package dev.larchdb.engine.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RepositoryFormatTest {
    private final LarchDatabase db = LarchDatabase.inMemory();
    private final LarchDatabase copy = LarchDatabase.inMemory();

    @TempDir
    Path temp;

    private RealGit git;

    @BeforeEach
    void fill() {
        db.write(tx -> tx.insert(Item.of("a")));
        git = new RealGit(temp);
    }

    @AfterEach
    void close() {
        db.close();
        copy.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--bare", "--no-bare"})
    void anEmptySha256RepositoryIsRefusedUntouched(String kind) throws IOException {
        git.run("init", "-q", kind, "--object-format=sha256");

        assertRefusedUntouched(temp, "SHA-256", "git init --object-format=sha1");
    }

    @Test
    void aLinkedWorkingTreeOfASha256RepositoryIsRefusedUntouched() throws IOException {
        git.run("init", "-q", "--object-format=sha256");
        git.write("README", "Seed data").commit();
        git.run("worktree", "add", "-q", "linked");

        assertRefusedUntouched(temp, "SHA-256");
        assertRefusedUntouched(temp.resolve("linked"), "SHA-256");
    }

    @ParameterizedTest
    @CsvSource({
        "1, futureThing = true, extensions.futureThing",
        "1, refStorage = elsewhere, extensions.refStorage",
        "2, noop = true, format version 2"
    })
    void aFormatThatIsNotKnownIsRefusedUntouched(int version, String extension, String cause) throws IOException {
        git.run("init", "-q");
        configure(version, extension);

        assertRefusedUntouched(temp, cause);
    }

    @Test
    void aRepositoryWithASecondHashIsReadButNotWritten() throws IOException {
        git.run("init", "-q");
        db.read(GitRepository.at(temp)::export);
        configure(1, "compatObjectFormat = sha256");
        Map<String, Integer> before = Run.contents(temp);

        assertThatThrownBy(() -> db.read(GitRepository.at(temp)::export)).hasMessageContaining("compatObjectFormat");
        assertThat(GitRepository.at(temp).importInto(copy, "HEAD")).isEqualTo(1);
        assertThat(Run.contents(temp)).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "1, objectFormat = sha1",
        "1, worktreeConfig = true",
        "1, preciousObjects = true",
        "1, partialClone = origin",
        "0, futureThing = true"
    })
    void anExtensionThatChangesNothingForAnExportIsAccepted(int version, String extension) throws IOException {
        git.run("init", "-q");
        configure(version, extension);

        db.read(GitRepository.at(temp)::export);

        assertThat(git.run("fsck", "--strict")).isEmpty();
        assertThat(GitRepository.at(temp).importInto(copy, "HEAD")).isEqualTo(1);
    }

    private void configure(int version, String extension) throws IOException {
        Files.writeString(
                temp.resolve(".git/config"),
                "[core]\nrepositoryFormatVersion = " + version + "\n[extensions]\n" + extension + "\n",
                StandardOpenOption.APPEND);
    }

    private void assertRefusedUntouched(Path path, String... causes) throws IOException {
        Map<String, Integer> before = Run.contents(temp);
        GitRepository repository = GitRepository.at(path);

        assertThatThrownBy(() -> db.read(repository::export))
                .isInstanceOf(LarchException.class)
                .hasMessageContainingAll(causes);
        assertThatThrownBy(() -> repository.importInto(copy, "HEAD"))
                .isInstanceOf(LarchException.class)
                .hasMessageContainingAll(causes);
        assertThat(Run.contents(temp)).isEqualTo(before);
    }
}
