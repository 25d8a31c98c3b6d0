package dev.larchdb.autoconfigure.jpa.internal.report;

import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.util.ClassUtils;

/**
 * Finds the calls in the application's own beans that go past JPQL, to SQL or to Hibernate. They are only warned of, since
 * nothing tells whether they ever run.
 */
public final class SqlInCode {
    private static final Set<String> SESSIONS =
            Set.of("org/hibernate/Session", "org/hibernate/StatelessSession", "org/hibernate/SessionFactory");

    private final StartupReport report;
    private final Set<String> jdbcUsers = new TreeSet<>();

    private SqlInCode(StartupReport report) {
        this.report = report;
    }

    public static void check(ListableBeanFactory beans, boolean storedInDataSource, StartupReport report) {
        SqlInCode search = new SqlInCode(report);
        ownClasses(beans).forEach(search::read);
        if (beans.getBeanNamesForType(DataSource.class, true, false).length > 0
                && !(storedInDataSource && search.jdbcUsers.isEmpty())) {
            report.warning(
                    "JdbcTemplate, JdbcClient and whatever else uses the DataSource still see the old database, and"
                            + " take no part in Larch's transactions. "
                            + (search.jdbcUsers.isEmpty()
                                    ? "Take the DataSource out once nothing needs it."
                                    : "Move these to JPA: " + String.join(", ", search.jdbcUsers) + "."));
        }
    }

    private static Set<Class<?>> ownClasses(ListableBeanFactory beans) {
        List<String> packages = AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of();
        Set<Class<?>> classes = new LinkedHashSet<>();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> bean = beans.getType(name, false);
            for (Class<?> type = bean == null ? null : ClassUtils.getUserClass(bean);
                    type != null && isIn(packages, type);
                    type = type.getSuperclass()) {
                classes.add(type);
            }
        }
        return classes;
    }

    private static boolean isIn(List<String> packages, Class<?> type) {
        return packages.stream().anyMatch(each -> type.getName().startsWith(each + "."));
    }

    private void read(Class<?> type) {
        try (InputStream bytes = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (bytes != null) {
                new ClassReader(bytes)
                        .accept(new Calls(type.getName()), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            // A class without readable bytes, as in a native image, only goes without its warnings.
        }
    }

    private void found(String type, String method, String owner, String called) {
        String place = type + "." + method.replaceFirst("^lambda\\$(.*)\\$\\d+$", "$1");
        if (owner.equals("jakarta/persistence/EntityManager")
                && called.matches(".*(NativeQuery|Procedure|Connection).*")) {
            report.warning(
                    place + " calls EntityManager." + called + ", which fails, as Larch runs no SQL. Use JPQL there.");
        } else if (SESSIONS.contains(owner)) {
            report.warning(
                    place + " uses Hibernate's own API, which Larch does not have. Use the EntityManager there.");
        } else if (owner.startsWith("org/springframework/jdbc/core/")) {
            jdbcUsers.add(type);
        }
    }

    private final class Calls extends ClassVisitor {
        private final String type;

        Calls(String type) {
            super(SpringAsmInfo.ASM_VERSION);
            this.type = type;
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String method, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public void visitMethodInsn(int opcode, String owner, String called, String form, boolean ofInterface) {
                    found(type, method, owner, called);
                }
            };
        }
    }
}
