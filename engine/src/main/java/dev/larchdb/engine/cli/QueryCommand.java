package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "query",
        description = "Runs a JPQL statement. Without one it opens a shell, or reads the statement from a pipe.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch query ./larch-data",
            "  larch query ./larch-data 'from Track where name like :n' -p 'n=Low%%'",
            "  larch query ./larch-data --file report.jpql --format csv --at 212",
            "  larch query ./larch-data 'from larch.Commit order by number desc limit 5'",
            "  larch query ./larch-data 'delete from Track where plays = 0' --write"
        })
final class QueryCommand implements Task {
    /** More than the longest statement takes in any encoding. */
    private static final int MAX_BYTES = 1 << 20;

    /** What Java makes of a byte of an argument that is not in the locale's encoding. */
    private static final char UNDECODED = 0xFFFD;

    @Parameters(index = "0", paramLabel = "DB", description = "The database.")
    String database = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "STATEMENT", description = "In the stored names.")
    @Nullable
    String statement;

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Reads the statement from a file, or with - from standard input.")
    @Nullable
    String file;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For a file that is not UTF-8, UTF-16 or Windows-1252.")
    @Nullable
    Charset encoding;

    @Option(
            names = {"-p", "--param"},
            paramLabel = "NAME=VALUE",
            mapFallbackValue = Option.NULL_VALUE,
            description = "The argument for :NAME or ?NAME. Without =VALUE it is null.")
    Map<String, @Nullable String> arguments = new HashMap<>();

    @Option(names = "--format", paramLabel = "FORM", description = "table (the default), json or csv.")
    QueryRunner.@Nullable Format format;

    @Option(names = "--at", paramLabel = "WHEN", description = "As of " + Moment.HELP + ".")
    Moment at = Moment.LATEST;

    @Option(names = "--explain", description = "Prints the plan, and does not run the statement.")
    boolean explain;

    @Option(names = "--write", description = "Allows update and delete. Each is one commit.")
    boolean write;

    @Option(names = "--note", paramLabel = "TEXT", description = "Says in the log why data was changed.")
    String note = "Changed by larch query";

    @Override
    public int run(CommandContext context) throws IOException {
        boolean interactive = statement == null && file == null && context.terminal;
        check(context.json, interactive);
        String text = interactive ? null : text(context.in);
        Location location = context.location(database);
        try (LarchDatabase db = write ? location.write() : location.read()) {
            QueryRunner runner = new QueryRunner(db, context, write ? note : null);
            runner.format(
                    context.json
                            ? QueryRunner.Format.JSON
                            : Objects.requireNonNullElse(format, QueryRunner.Format.TABLE));
            runner.at(at);
            arguments.forEach(runner::set);
            if (text == null) {
                new QueryShell(runner, context).run(!db.options().isEncrypted());
            } else if (explain) {
                runner.explain(text);
            } else {
                runner.run(text, () -> {});
            }
        }
        return 0;
    }

    private void check(boolean json, boolean interactive) {
        if (statement != null && file != null) {
            throw new UsageException("Give a statement or --file, and not both.");
        } else if (write && !at.equals(Moment.LATEST)) {
            throw new UsageException("The past cannot be changed. Leave out --at or --write.");
        } else if (json && format != null && format != QueryRunner.Format.JSON) {
            throw new UsageException("Give --json or --format, and not both.");
        } else if ((statement + note + arguments).indexOf(UNDECODED) >= 0) {
            throw new UsageException("An argument has characters that the locale could not read."
                    + " Set LC_ALL=C.UTF-8, or give the statement with --file.");
        } else if (explain && interactive) {
            throw new UsageException("--explain needs a statement. In the shell, write \"explain\" before one.");
        }
    }

    private String text(InputStream standardInput) throws IOException {
        String text;
        if (statement != null && !statement.equals("-")) {
            text = statement;
        } else if (file == null || file.equals("-")) {
            text = read("standard input", standardInput);
        } else if (Files.isDirectory(Location.file(file))) {
            throw new UsageException(file + " is a directory. Give a file that holds the statement.");
        } else {
            try (InputStream in = Files.newInputStream(Path.of(file))) {
                text = read(file, in);
            }
        }
        if (text.isBlank()) {
            throw new UsageException("There is no statement. Give one, or run this in a terminal to get the shell.");
        }
        return text;
    }

    private String read(String name, InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException(name, "This is too long for a statement.");
        }
        StringWriter text = new StringWriter();
        try (Reader reader = TextFile.of(name, () -> new ByteArrayInputStream(bytes), encoding)
                .reader()) {
            reader.transferTo(text);
        }
        return text.toString().replaceAll("\r\n?", "\n");
    }
}
