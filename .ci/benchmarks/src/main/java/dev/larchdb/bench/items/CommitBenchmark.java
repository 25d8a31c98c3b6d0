package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.LarchDatabase;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Making one item durable. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class CommitBenchmark {
    private final AtomicInteger inLarch = new AtomicInteger();
    private int inSqlite;
    private int appended;
    private FileChannel file;
    private LarchDatabase db;
    private Connection sqlite;
    private PreparedStatement insert;

    @Setup
    public void open() throws IOException, SQLException {
        file = FileChannel.open(
                Scale.newDirectory().resolve("bare"), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        db = LarchDatabase.open(Scale.newDirectory());
        sqlite = DriverManager.getConnection(
                "jdbc:sqlite:" + Scale.newDirectory().resolve("sqlite") + "?journal_mode=WAL&synchronous=FULL");
        try (Statement statement = sqlite.createStatement()) {
            statement.execute("create table items (item blob primary key) without rowid");
        }
        insert = sqlite.prepareStatement("insert into items values (?)");
    }

    @TearDown
    public void close() throws IOException, SQLException {
        try (Statement statement = sqlite.createStatement();
                ResultSet count = statement.executeQuery("select count(*) from items")) {
            Scale.expect("SQLite's count", count.getLong(1), inSqlite);
        }
        Scale.expect("Larch's count", db.statistics().keys(), inLarch.get());
        sqlite.close();
        db.close();
        file.close();
    }

    @Benchmark
    public void bareAppend() throws IOException {
        file.write(ByteBuffer.wrap(Items.at(appended++).toBytes()));
        file.force(false);
    }

    @Benchmark
    public void larch() {
        db.write(tx -> tx.insert(Items.at(inLarch.getAndIncrement())));
    }

    @Benchmark
    public void sqlite() throws SQLException {
        insert.setBytes(1, Items.at(inSqlite++).toBytes());
        insert.executeUpdate();
    }
}
