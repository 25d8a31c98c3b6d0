package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.school.SchoolApplication;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.jpql.JpqlQuery;
import dev.larchdb.data.template.jpql.internal.JpqlStatements;
import java.io.File;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.core.OverridingClassLoader;
import org.springframework.dao.DuplicateKeyException;

/** Whole applications, started with other classes or other libraries than the tests have. */
class ClassLoadingTest {
    private static final Pattern NOT_IN_THE_STARTER = Pattern.compile(
            "jackson|web|servlet|tomcat|http|rest|hateoas|jpa|jdbc|hibernate|orm|sql|h2|Hikari|relational|aspect"
                    + "|persistence-api|transaction-api|test|actuator|health|micrometer-(core|metrics)|security");

    @TempDir
    Path directory;

    @Test
    void aRestartWithANewClassLoaderReopensTheData() throws Exception {
        assertThat(runIn(restartLoader(), "a@example.org")).isOne();
        assertThat(runIn(restartLoader(), "b@example.org")).isEqualTo(2);
    }

    @Test
    void anApplicationRunsWithNoWebStackNoJacksonAndNoOtherStoreAndLoadsNoJpql() throws Exception {
        Set<String> loaded = ConcurrentHashMap.newKeySet();
        try (URLClassLoader loader = new URLClassLoader(starterClassPath(), ClassLoader.getPlatformClassLoader()) {
            @Override
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                Class<?> type = super.findClass(name);
                loaded.add(name);
                return type;
            }
        }) {
            assertThat(loader.getResource("tools/jackson/databind/ObjectMapper.class"))
                    .isNull();
            assertThat(loader.getResource("org/springframework/web/context/WebApplicationContext.class"))
                    .isNull();

            assertThat(runIn(loader, "a@example.org")).isOne();
        }

        assertThat(loaded).contains(LarchTemplate.class.getName());
        // Reflection on the template loads the types of its methods.
        assertThat(loaded)
                .filteredOn(name -> name.contains(".jpql.") || name.startsWith("org.antlr."))
                .isSubsetOf(JpqlQuery.class.getName(), JpqlStatements.class.getName());
    }

    /** Starts the school with the thread's class loader, enrols a student, and stops it. */
    public static class Run implements Function<List<String>, Long> {
        @Override
        @SuppressWarnings("unchecked")
        public Long apply(List<String> arguments) {
            try (var context = new SpringApplicationBuilder(SchoolApplication.class)
                    .web(WebApplicationType.NONE)
                    .registerShutdownHook(false)
                    .run("--larch.path=" + arguments.get(0))) {
                ToLongFunction<String> enrolment = context.getBean("enrolment", ToLongFunction.class);
                long lectures = enrolment.applyAsLong(arguments.get(1));
                // Were this not rolled back, its lecture would spoil the next run's count.
                assertThatThrownBy(() -> enrolment.applyAsLong(arguments.get(1)))
                        .isInstanceOf(DuplicateKeyException.class);
                return lectures;
            }
        }
    }

    @SuppressWarnings("unchecked")
    private long runIn(ClassLoader loader, String email) throws ReflectiveOperationException {
        ClassLoader original = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            Object run = loader.loadClass(Run.class.getName()).getConstructor().newInstance();
            assertThat(run.getClass().getClassLoader()).isSameAs(loader);
            return ((Function<List<String>, Long>) run).apply(List.of(directory.toString(), email));
        } finally {
            Thread.currentThread().setContextClassLoader(original);
        }
    }

    /** Loads the application's classes anew and shares the libraries, as DevTools does. */
    private static ClassLoader restartLoader() {
        return new OverridingClassLoader(ClassLoadingTest.class.getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith(SchoolApplication.class.getPackageName())
                        || name.startsWith(ClassLoadingTest.class.getName());
            }

            // Other tests have made Spring Data generate classes for the school in the parent loader.
            @Override
            protected Class<?> loadClassForOverriding(String name) throws ClassNotFoundException {
                Class<?> own = super.loadClassForOverriding(name);
                if (own == null) {
                    throw new ClassNotFoundException(name);
                }
                return own;
            }
        };
    }

    private static URL[] starterClassPath() throws MalformedURLException {
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            File file = new File(entry);
            if (file.isDirectory()
                    || (file.isFile()
                            && !NOT_IN_THE_STARTER.matcher(file.getName()).find())) {
                urls.add(file.toURI().toURL());
            }
        }
        return urls.toArray(URL[]::new);
    }
}
