package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the README and the pages under {@code docs} in step with the code and with each other. */
class ManualTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final List<String> PROJECTS = List.of("engine", "autoconfigure", "sample-app", ".ci/consumer");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^ *```(\\w*)\\R(.*?)^ *```$");
    private static final Pattern CODE_SPAN = Pattern.compile("`[^`\\n]*`");
    private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?![a-z]+:)([^)#\\s]*)(?:#([^)\\s]*))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");
    private static final Pattern GAP = Pattern.compile("(?m)^ *// \\.\\.\\.$");
    private static final Pattern NAMED_SOURCE = Pattern.compile("(?ms)^`(src/\\S+)`\\R+```java\\R(.*?)^```$");
    private static final Pattern LARCH_VERSION =
            Pattern.compile("larch-[a-z-]+(?::|</artifactId>\\s*<version>)(\\d[\\w.-]*)");

    /** An example must stand in one source file, indentation and blank lines aside. A line {@code // ...} skips lines. */
    @Test
    void everyJavaExampleIsAnExcerptOfCodeThatIsCompiled() throws IOException {
        List<String> sources = new ArrayList<>();
        for (String project : PROJECTS) {
            for (Path source : files(ROOT.resolve(project).resolve("src"), ".java")) {
                sources.add(bareLines(Files.readString(source)));
            }
        }
        List<String> strays = new ArrayList<>();
        int examples = 0;
        for (Path page : pages()) {
            String text = Files.readString(page);
            for (MatchResult block : BLOCK.matcher(text).results().toList()) {
                if (block.group(1).equals("java")) {
                    examples++;
                    List<String> parts = GAP.splitAsStream(block.group(2))
                            .map(ManualTest::bareLines)
                            .toList();
                    if (sources.stream().noneMatch(source -> holdsInOrder(source, parts))) {
                        strays.add(ROOT.relativize(page) + ":"
                                + text.substring(0, block.end(1)).lines().count());
                    }
                }
            }
        }
        assertThat(examples).isPositive();
        assertThat(strays).as("examples that no source file holds").isEmpty();
    }

    /** The files lie among the sample's tests, which compile and run them with the dependencies that the page names. */
    @Test
    void gettingStartedShowsEveryFileOfItsServiceWholeAndUnderItsName() throws IOException {
        Map<String, String> compiled = new TreeMap<>();
        for (Path source : files(ROOT.resolve("sample-app/src/test/java/com/example/college"), ".java")) {
            String name = source.getFileName().toString();
            String folder = name.endsWith("Test.java") ? "test" : "main";
            compiled.put("src/" + folder + "/java/com/example/college/" + name, Files.readString(source));
        }

        Map<String, String> shown = NAMED_SOURCE
                .matcher(Files.readString(ROOT.resolve("docs/getting-started.md")))
                .results()
                .collect(Collectors.toMap(file -> file.group(1), file -> file.group(2)));

        assertThat(shown).isNotEmpty().containsExactlyInAnyOrderEntriesOf(compiled);
    }

    @Test
    void everyDependencyOnLarchHasTheVersionThatIsBuilt() throws IOException {
        List<String> versions = new ArrayList<>();
        for (Path page : pages()) {
            LARCH_VERSION.matcher(Files.readString(page)).results().forEach(found -> versions.add(found.group(1)));
        }
        String built = LARCH_VERSION
                .matcher(Files.readString(ROOT.resolve("pom.xml")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);

        assertThat(versions).containsOnly(built);
    }

    @Test
    void theReadmeLeadsToEveryPage() throws IOException {
        String readme = Files.readString(ROOT.resolve("README.md"));

        assertThat(files(ROOT.resolve("docs"), ".md"))
                .map(page -> "](docs/" + page.getFileName() + ")")
                .filteredOn(link -> !readme.contains(link))
                .isEmpty();
    }

    @Test
    void everyRelativeLinkLeadsToAFileAndAHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        int links = 0;
        for (Path page : pages()) {
            String text = CODE_SPAN.matcher(prose(page)).replaceAll("");
            for (MatchResult link : RELATIVE_LINK.matcher(text).results().toList()) {
                links++;
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                boolean toHeading = link.group(2) != null && target.toString().endsWith(".md");
                if (!Files.exists(target) || (toHeading && !anchors(target).contains(link.group(2)))) {
                    broken.add(ROOT.relativize(page) + ": " + link.group().substring(1));
                }
            }
        }
        assertThat(links).isPositive();
        assertThat(broken).as("links that lead nowhere").isEmpty();
    }

    private static boolean holdsInOrder(String source, List<String> parts) {
        int from = 0;
        for (String part : parts) {
            int at = source.indexOf(part, from);
            if (at < 0) {
                return false;
            }
            from = at + part.length() - 1;
        }
        return true;
    }

    /** Returns the lines that are not blank, stripped, with a line break before and after each. */
    private static String bareLines(String text) {
        return text.lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.strip() + "\n")
                .collect(Collectors.joining("", "\n", ""));
    }

    private static List<String> anchors(Path page) throws IOException {
        return HEADING.matcher(prose(page))
                .results()
                .map(heading -> heading.group(1).strip().toLowerCase(Locale.ROOT))
                .map(title -> title.replaceAll("[^\\p{L}\\p{N} _-]", "").replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) throws IOException {
        return BLOCK.matcher(Files.readString(page)).replaceAll("");
    }

    private static List<Path> pages() throws IOException {
        List<Path> pages = new ArrayList<>(files(ROOT.resolve("docs"), ".md"));
        pages.add(ROOT.resolve("README.md"));
        return pages;
    }

    private static List<Path> files(Path directory, String ending) throws IOException {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> all = Files.walk(directory)) {
            return all.filter(file -> file.toString().endsWith(ending)).sorted().toList();
        }
    }
}
