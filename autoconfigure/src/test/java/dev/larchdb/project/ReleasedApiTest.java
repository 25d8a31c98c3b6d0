package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.LinkCollection;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.Changes;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.Bookmark;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.MutableItemSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the public API to that of the release, and shows on samples what the comparison refuses and allows. */
class ReleasedApiTest {
    /** The interfaces whose released Javadoc says that only Larch implements them. */
    private static final Set<String> OWN_INTERFACES = Stream.of(
                    Bookmark.class,
                    ChangeFeed.class,
                    Changes.class,
                    Commit.class,
                    EntityQuery.class,
                    History.class,
                    ItemSpace.class,
                    LarchRepository.class,
                    LinkCollection.class,
                    MutableItemSpace.class,
                    Snapshot.class,
                    Statistics.class,
                    Transaction.class,
                    Transaction.Savepoint.class)
            .map(Class::getName)
            .collect(Collectors.toSet());

    @TempDir
    Path temp;

    @Test
    void nothingThatWasReleasedIsBroken() {
        List<Path> released = List.of(Release.engine(), Release.autoconfigure());
        List<Path> present = List.of(
                jar(Release.presentOf(LarchDatabase.class), "engine"),
                jar(Release.presentOf(LarchRepository.class), "autoconfigure"));

        assertThat(new ApiComparison(OWN_INTERFACES).breaks(released, present)).isEmpty();
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', textBlock = """
            public class A {}                        | class A {}                                      | CLASS_LESS_ACCESSIBLE
            public class A { public class B {} }     | public class A {}                               | CLASS_REMOVED
            public class A { protected void a() {} } | public class A {}                               | METHOD_REMOVED
            public class A {}                        | public class A { public A(int a) {} }           | CONSTRUCTOR_REMOVED
            public enum A { B, C }                   | public enum A { B }                             | FIELD_REMOVED
            public class A implements Cloneable {}   | public class A {}                               | INTERFACE_REMOVED
            public class A extends Error {}          | public class A {}                               | SUPERCLASS_REMOVED
            public interface A {}                    | public interface A { void a(); }                | METHOD_ADDED_TO_INTERFACE
            public interface A {}                    | public interface A extends Runnable {}          | METHOD_ABSTRACT_ADDED_IN_IMPLEMENTED_INTERFACE
            public @interface A {}                   | public @interface A { int a(); }                | METHOD_
            public interface Own { int a(); }        | public interface Own { long a(); }              | METHOD_RETURN_TYPE_CHANGED
            public record A() {}                     | public record A(int a) { public A() { this(0); } } | RECORD_COMPONENTS_CHANGED
            public class AProperties {}              | class AProperties {}                            | CLASS_LESS_ACCESSIBLE
            """)
    void aBreakIsFound(String before, String after, String change) throws IOException {
        assertThat(breaks("dev.larchdb.autoconfigure", before, after)).anyMatch(line -> line.contains(change));
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', textBlock = """
            ''        | public interface Own {}                            | public interface Own extends Runnable { void a(); }
            ''        | public interface A {}                              | public interface A { default void a() {} }
            ''        | public sealed interface A { enum B implements A {} } | public sealed interface A { int ordinal(); enum B implements A {} }
            ''        | public @interface A {}                             | public @interface A { int a() default 0; }
            ''        | public enum A { B }                                | public enum A { B, C; public void a() {} }
            ''        | public class AProperties { public void a() {} }    | public class AProperties {}
            ''        | interface A { record B() {} }                      | interface A { record B(int b) {} }
            ''        | public class A { int a; A() {} void b() {} }       | public class A { A(int a) {} }
            .internal | public class A { public void a() {} }              | class A {}
            """)
    void whatThePromiseAllowsPasses(String subpackage, String before, String after) throws IOException {
        assertThat(breaks("dev.larchdb.autoconfigure" + subpackage, before, after))
                .isEmpty();
    }

    private List<String> breaks(String inPackage, String before, String after) throws IOException {
        return new ApiComparison(Set.of(inPackage + ".Own"))
                .breaks(List.of(compile(inPackage, before, "before")), List.of(compile(inPackage, after, "after")));
    }

    private Path compile(String inPackage, String type, String name) throws IOException {
        Path directory = Files.createDirectory(temp.resolve(name));
        Path source = directory.resolve(type.replaceFirst("[^A-Z]*(\\w+).*", "$1.java"));
        Files.writeString(source, "package " + inPackage + "; " + type);
        run("javac", "-proc:none", "-cp", directory.toString(), "-d", directory.toString(), source.toString());
        return jar(directory, name);
    }

    private Path jar(Path classes, String name) {
        if (!Files.isDirectory(classes)) {
            return classes;
        }
        Path jar = temp.resolve(name + ".jar");
        run("jar", "-c0f", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
