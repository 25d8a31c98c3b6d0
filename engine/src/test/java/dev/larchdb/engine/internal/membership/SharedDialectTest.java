package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.internal.membership.SharedConnectionTest.intercepted;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Holds the statements that are sent to PostgreSQL to the rules that CockroachDB and YugabyteDB document. */
class SharedDialectTest extends SharedTables {
    private static final Pattern WRITE = Pattern.compile("(?:INSERT INTO|UPDATE|DELETE FROM) (t\\d+_\\w+)");

    private final Set<String> sent = ConcurrentHashMap.newKeySet();

    private LarchOptions recorded(String version) {
        DataSource source = intercepted(DataSource.class, null, (getConnection, none, unused) -> {
            Connection connection = DriverManager.getConnection(Postgres.url());
            return intercepted(Connection.class, connection, (method, arguments, call) -> {
                if (!method.equals("prepareStatement")) {
                    return call.call();
                }
                String text = (String) arguments[0];
                sent.add(text);
                return connection.prepareStatement(
                        text.replace("version()", "'" + version + "'").replace(" ASC", ""));
            });
        });
        return LarchOptions.jdbc(source).tablePrefix(postgres.prefix()).maxTransactionSize(64 << 10);
    }

    /** Returns the text from a position to the parenthesis that ends the part it is in, or null outside any. */
    private static String restOfPart(String text, int from) {
        for (int at = from, depth = 0; at < text.length(); at++) {
            depth += text.charAt(at) == '(' ? 1 : text.charAt(at) == ')' ? -1 : 0;
            if (depth < 0) {
                return text.substring(from, at);
            }
        }
        return null;
    }

    @Test
    void everyWriteInsideWithReturnsSomethingAndNoStatementWritesATableTwice() {
        LarchOptions options = recorded("PostgreSQL 15");
        try (LarchDatabase db = quiet(options);
                JdbcStorage storage = TestDatabases.openTables(options)) {
            insert(db, items("a", 300));
            db.checkpoint();
            insert(db, items("b", 300));
            db.purgeHistory();
            db.compact();
            storage.reserveIds(new byte[1], 0, 1);
            storage.log().turn().await();
            assertThat(storage.append(
                            List.of(new LogRecord(3, 1, new byte[1]), new LogRecord(4, 1, new byte[1])), true))
                    .isTrue();
        }
        assertThat(sent).filteredOn(text -> text.startsWith("WITH")).hasSizeGreaterThan(10);
        for (String text : sent) {
            List<MatchResult> writes = WRITE.matcher(text).results().toList();
            assertThat(writes).as(text).map(write -> write.group(1)).doesNotHaveDuplicates();
            assertThat(writes)
                    .as(text)
                    .map(write -> restOfPart(text, write.start()))
                    .allMatch(part -> part == null || part.contains("RETURNING"));
        }
        assertThat(sent).noneMatch(text -> text.contains(" ASC"));
    }

    @Test
    void aServerThatCallsItselfYugabyteIsToldToKeepEveryKeyInOrder() {
        quiet(recorded("PostgreSQL 15.2-YB-2.25.0.0-b0"));
        assertThat(sent)
                .filteredOn(text -> text.startsWith("CREATE TABLE"))
                .hasSize(8)
                .allSatisfy(text -> assertThat(text).containsPattern("PRIMARY KEY \\(\\w+ ASC"));
    }
}
