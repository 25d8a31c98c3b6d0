package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;
import tools.jackson.databind.JsonNode;

/** One run of the command line, from its arguments to its exit code. Every failure ends as one line. */
@Command(
        name = "larch",
        description = "Looks into, moves and repairs a Larch database. DB is its directory, or a JDBC URL.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            InfoCommand.class,
            VerifyCommand.class,
            DumpCommand.class,
            LogCommand.class,
            DiffCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            CompactCommand.class,
            SalvageCommand.class,
            ExportCommand.class,
            ImportCommand.class,
            ExportGitCommand.class,
            ImportGitCommand.class
        },
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:Done.",
            "1:Failed.",
            "2:The arguments are wrong.",
            "3:The database is damaged, or salvage has lost something.",
            "4:Another process owns the database."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch info ./larch-data",
            "  larch dump ./larch-data --type Track --limit 10",
            "  larch import --help"
        })
final class Session {
    static final int FAILED = 1;
    static final int USAGE = 2;
    static final int DAMAGED = 3;
    static final int LOCKED = 4;

    /** The part of an argument that no message may repeat, even where the argument is in the wrong place. */
    private static final Pattern SECRET = Pattern.compile("(?is)(jdbc:|postgres(ql)?://|password=).+");

    /** Control characters, and those that turn the direction of the rest of a line. */
    private static final Pattern STEERING = Pattern.compile("[\\p{Cc}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}&&[^\n]]");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Shows the version.")
    boolean version;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Prints JSON, one object on each line.")
    boolean json;

    @Option(names = "--progress", scope = ScopeType.INHERIT, description = "Shows progress even without a terminal.")
    boolean progress;

    @Option(
            names = "--table-prefix",
            paramLabel = "P",
            scope = ScopeType.INHERIT,
            description = "Starts the table names at a JDBC URL (larch_).")
    @Nullable
    String tablePrefix;

    final InputStream in;
    final Writer out;
    private final PrintWriter err;
    private final boolean terminal;

    Session(InputStream in, Writer out, PrintWriter err, boolean terminal) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.terminal = terminal;
    }

    CommandLine parser() {
        CommandLine line = new CommandLine(this)
                .setOut(new PrintWriter(out))
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Moment.class, Moment::parse)
                .registerConverter(ZoneId.class, expecting("a time zone such as Europe/Oslo", ZoneId::of))
                .registerConverter(Charset.class, expecting("an encoding such as windows-1250", Charset::forName))
                .registerConverter(Character.class, expecting("one character", Session::character));
        line.getCommandSpec()
                .version("Larch "
                        + Objects.requireNonNullElse(
                                Session.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        return line;
    }

    int run(String... args) {
        CommandLine line = parser();
        try {
            ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            } else if (!parsed.hasSubcommand()) {
                line.usage(err);
                return USAGE;
            }
            try {
                return ((Task) parsed.subcommand().commandSpec().userObject()).run(this);
            } finally {
                out.flush();
            }
        } catch (ParameterException e) {
            json = List.of(args).contains("--json");
            return fail(USAGE, misuse(e), args);
        } catch (UsageException e) {
            return fail(USAGE, String.valueOf(e.getMessage()), args);
        } catch (DatabaseLockedException e) {
            return fail(
                    LOCKED,
                    String.valueOf(e.getMessage()).replaceFirst(" Close it there first.*", "")
                            + " If that is a running service, look into it through its console (/larch), or take a copy through its backup endpoint (/actuator/larch).",
                    args);
        } catch (DamagedDatabaseException e) {
            return fail(DAMAGED, e.getMessage() + " Without one, try 'larch salvage'.", args);
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
            // A reader such as head has had enough.
            return cause != null && "Broken pipe".equals(cause.getMessage())
                    ? FAILED
                    : fail(FAILED, describe(cause), args);
        } catch (LarchException | IllegalArgumentException e) {
            return fail(FAILED, String.valueOf(e.getMessage()), args);
        } catch (OutOfMemoryError e) {
            return fail(FAILED, "The heap is too small for this. Run java with a larger -Xmx.", args);
        } catch (RuntimeException e) {
            return fail(
                    FAILED,
                    e
                            + Arrays.stream(e.getStackTrace())
                                    .limit(1)
                                    .map(frame -> " at " + frame)
                                    .collect(Collectors.joining()),
                    args);
        }
    }

    Location location(String argument) {
        return Location.of(argument, tablePrefix);
    }

    /** Prints a result in the form that was asked for. */
    void print(JsonNode result, String text) {
        try {
            out.append(json ? Json.line(result) : harmless(text)).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Progress progress(String label, String unit) {
        return new Progress(terminal || progress ? err : null, label, unit);
    }

    private int fail(int code, String message, String[] args) {
        String text = message;
        for (String argument : args) {
            Matcher secret = SECRET.matcher(argument);
            text = secret.find() ? text.replace(secret.group(), "<hidden>") : text;
        }
        text = harmless(text).replaceAll("\\s*\n\\s*", " ");
        err.println(json ? Json.line(Json.object().put("error", text).put("exitCode", code)) : "larch: " + text);
        err.flush();
        return code;
    }

    private static <T> CommandLine.ITypeConverter<T> expecting(String what, Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException | DateTimeException e) {
                throw new CommandLine.TypeConversionException("'" + text + "' is not " + what);
            }
        };
    }

    private static char character(String text) {
        if (text.equals("\\t") || text.equalsIgnoreCase("tab")) {
            return '\t';
        } else if (text.length() != 1) {
            throw new IllegalArgumentException(text);
        }
        return text.charAt(0);
    }

    private static String misuse(ParameterException e) {
        List<String> similar =
                e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        return e.getMessage() + "." + (similar.isEmpty() ? "" : " Did you mean " + similar.get(0) + "?") + " See '"
                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    }

    private static String describe(@Nullable Throwable failure) {
        if (failure instanceof NoSuchFileException || failure instanceof AccessDeniedException) {
            return ((FileSystemException) failure).getFile()
                    + (failure instanceof NoSuchFileException
                            ? " does not exist. Check the path."
                            : " may not be used. Check its permissions.");
        }
        return "Reading or writing failed: " + failure;
    }

    /** Keeps stored text from steering a terminal. */
    private static String harmless(String text) {
        return STEERING.matcher(text)
                .replaceAll(found ->
                        "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }
}
