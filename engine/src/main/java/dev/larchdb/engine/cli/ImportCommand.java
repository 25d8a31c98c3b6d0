package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.transfer.internal.JsonLines;
import dev.larchdb.engine.transfer.internal.Loader;
import dev.larchdb.engine.transfer.internal.TextFile;
import dev.larchdb.engine.transfer.internal.csv.Conventions;
import dev.larchdb.engine.transfer.internal.csv.RowFile;
import java.io.File;
import java.io.FileInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = "Adds an export, or rows from CSV or JSON, in one commit. It replaces nothing.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch import shop.jsonl ./new-data",
            "  larch import tracks.csv ./larch-data --type Track",
            "  larch import staff.csv ./larch-data --type Employee --dates dmy --zone UTC",
            "  larch import copied.csv ./larch-data --type Track --exact --null NULL"
        })
final class ImportCommand implements Task {
    @Parameters(index = "0", paramLabel = "FILE", description = "The file, or - for standard input.")
    String file = "";

    @Parameters(index = "1", paramLabel = "DB", description = "The database. An export creates it if need be.")
    String database = "";

    @Option(names = "--type", paramLabel = "NAME", description = "The entity type of the rows.")
    @Nullable
    String type;

    @Option(names = "--ignore", paramLabel = "COLUMN", split = ",", description = "Columns to leave out.")
    List<String> ignored = new ArrayList<>();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For a file that is not UTF-8, UTF-16 or Windows-1252.")
    @Nullable
    Charset encoding;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "For CSV with another than , ; | or a tab.")
    @Nullable
    Character delimiter;

    @Option(names = "--decimal", paramLabel = "point|comma", description = "For a file with only numbers like 1,234.")
    Conventions.@Nullable DecimalMark decimal;

    @Option(names = "--dates", paramLabel = "dmy|mdy", description = "For dates like 01/02/2024 or 31/01/24.")
    Conventions.@Nullable DateOrder dates;

    @Option(names = "--years-from", paramLabel = "YEAR", description = "The earliest year that two digits mean (1969).")
    int yearsFrom = 1969;

    @Option(names = "--zone", paramLabel = "ZONE", description = "For instants without an offset, such as Europe/Oslo.")
    @Nullable
    ZoneId zone;

    @Option(names = "--bytes", paramLabel = "FORM", description = "hex, base64 or escaped, for bytes like CAFE.")
    Conventions.@Nullable ByteForm bytes;

    @Option(names = "--exact", description = "Keeps outer spaces, line ends and \"\" in the text of CSV.")
    boolean exact;

    @Option(names = "--null", paramLabel = "TEXT", description = "What stands for null in CSV, such as NULL or \\N.")
    @Nullable
    String nullMarker;

    @Override
    public int run(CommandContext context) {
        if (yearsFrom < 1000 || yearsFrom > 9900) {
            throw new UsageException("--years-from needs a year of four digits, such as 1930.");
        }
        Location location = context.location(database);
        if (file.equals("-") || isStream(Location.file(file))) {
            // Input is read more than once: for its encoding, for its conventions, and for its rows.
            return NewDirectory.scratch(scratch -> {
                TextFile.Bytes kept;
                try (InputStream in = file.equals("-") ? context.in : new FileInputStream(file)) {
                    kept = KeptInput.keep(
                            in, scratch.resolve("input"), location.options().isEncrypted());
                }
                return load(context, file.equals("-") ? "standard input" : file, kept, location);
            });
        } else if (Files.isDirectory(Path.of(file))) {
            throw new UsageException(file + " is a directory. The file comes first, and then the database.");
        }
        return load(context, file, () -> Files.newInputStream(Path.of(file)), location);
    }

    private int load(CommandContext context, String name, TextFile.Bytes input, Location location) {
        String note = "Import " + new File(name).getName();
        ImportResult result;
        try (Progress progress = context.progress("Importing", "record")) {
            TextFile text = TextFile.of(name, input, encoding);
            if (!JsonLines.isExport(text)) {
                RowFile rows = rows(text, location);
                try (LarchDatabase db = location.write()) {
                    long count = Loader.load(db, rows.rows(), rows.spelling(), note, progress);
                    result = new ImportResult(count, location, text, encoding != null).of(rows);
                }
            } else if (type == null) {
                long count = location.writeOrCreate(
                        db -> Loader.load(db, JsonLines.read(text), Spelling.EXACT, note, progress));
                result = new ImportResult(count, location, text, encoding != null);
            } else {
                throw new UsageException(name + " is an export of a whole database. Leave out --type.");
            }
        }
        result.print(context);
        return 0;
    }

    private RowFile rows(TextFile text, Location location) {
        if (location.isFree()) {
            throw new LarchException("There is no Larch database in " + location + ", and " + text.name()
                    + " does not start as an export does, so it cannot create one. Check both.");
        }
        try (LarchDatabase db = location.read()) {
            return RowFile.open(
                    text,
                    db.read(snapshot -> Catalog.of(Keys.of(snapshot))),
                    type,
                    new Conventions(delimiter, decimal, dates, yearsFrom, zone, bytes, exact, nullMarker, ignored));
        }
    }

    private static boolean isStream(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }
}
