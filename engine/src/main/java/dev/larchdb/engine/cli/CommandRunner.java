package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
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
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** One run of the command line, from its arguments to its exit code. Every failure ends as one line, but for a mistake in a statement, which shows its place. */
@Command(
        name = "larch",
        description = "Looks into, moves and repairs a Larch database. DB is its directory, or a JDBC URL.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            InfoCommand.class,
            VerifyCommand.class,
            DumpCommand.class,
            QueryCommand.class,
            LogCommand.class,
            DiffCommand.class,
            UndoCommand.class,
            UndeleteCommand.class,
            ListenersCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            CompactCommand.class,
            SalvageCommand.class,
            NewKeyCommand.class,
            EncryptCommand.class,
            DecryptCommand.class,
            ChangeKeyCommand.class,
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
            "4:Another process owns the database.",
            "5:The encryption key is missing or wrong, or the database has none."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  larch info ./larch-data",
            "  larch dump ./larch-data --type Track --limit 10",
            "  larch import --help"
        })
final class CommandRunner {
    /** The part of an argument that no message may repeat, even where the argument is in the wrong place. */
    private static final Pattern SECRET =
            Pattern.compile("(?is)(jdbc:|postgres(ql)?://|password=).+|" + UserKey.TEXT.pattern());

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Shows the version.")
    boolean version;

    @Mixin
    final CommandContext context;

    CommandRunner(InputStream in, Writer out, PrintWriter err, boolean terminal) {
        this.context = new CommandContext(in, out, err, terminal);
    }

    CommandLine parser() {
        CommandLine line = new CommandLine(this)
                .setOut(new PrintWriter(context.out))
                .setErr(context.err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .registerConverter(Moment.class, Moment::parse)
                .registerConverter(ZoneId.class, expecting("a time zone such as Europe/Oslo", ZoneId::of))
                .registerConverter(Charset.class, expecting("an encoding such as windows-1250", Charset::forName))
                .registerConverter(Character.class, expecting("one character", CommandRunner::character));
        line.getCommandSpec()
                .version("Larch "
                        + Objects.requireNonNullElse(
                                CommandRunner.class.getPackage().getImplementationVersion(), "(unpackaged)"));
        return line;
    }

    int run(String... args) {
        CommandLine line = parser();
        try {
            ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            } else if (!parsed.hasSubcommand()) {
                line.usage(context.err);
                return Task.USAGE;
            }
            try {
                return ((Task) parsed.subcommand().commandSpec().userObject()).run(context);
            } finally {
                context.out.flush();
            }
        } catch (ParameterException e) {
            context.json = List.of(args).contains("--json");
            return fail(Task.USAGE, misuse(e), args);
        } catch (UsageException e) {
            return fail(Task.USAGE, String.valueOf(e.getMessage()), args);
        } catch (EncryptionKeyException e) {
            return fail(Task.BAD_KEY, String.valueOf(e.getMessage()), args);
        } catch (DatabaseLockedException e) {
            return fail(
                    Task.LOCKED,
                    String.valueOf(e.getMessage())
                            .replaceFirst(
                                    " Close it there first.*",
                                    " If that is a running service, look into it through its console (/larch), or take a copy through its backup endpoint (/actuator/larch)."),
                    args);
        } catch (DamagedDatabaseException e) {
            return fail(Task.DAMAGED, e.getMessage() + " Without one, try 'larch salvage'.", args);
        } catch (IOException | UncheckedIOException e) {
            Throwable cause = e instanceof UncheckedIOException ? e.getCause() : e;
            // A reader such as head has had enough.
            return cause != null && "Broken pipe".equals(cause.getMessage())
                    ? Task.FAILED
                    : fail(Task.FAILED, describe(cause), args);
        } catch (StatementException e) {
            context.complain(
                    withoutSecrets(context.json ? e.problem() : String.valueOf(e.getMessage()), args),
                    Json.object()
                            .put("line", e.line())
                            .put("column", e.column())
                            .put("exitCode", Task.FAILED));
            return Task.FAILED;
        } catch (LarchException | IllegalArgumentException e) {
            return fail(Task.FAILED, String.valueOf(e.getMessage()), args);
        } catch (OutOfMemoryError e) {
            return fail(Task.FAILED, "The heap is too small for this. Run java with a larger -Xmx.", args);
        } catch (RuntimeException e) {
            return fail(
                    Task.FAILED,
                    e
                            + Arrays.stream(e.getStackTrace())
                                    .limit(1)
                                    .map(frame -> " at " + frame)
                                    .collect(Collectors.joining()),
                    args);
        }
    }

    private int fail(int code, String message, String[] args) {
        context.complain(
                withoutSecrets(message, args).replaceAll("\\s*\n\\s*", " "),
                Json.object().put("exitCode", code));
        return code;
    }

    private static String withoutSecrets(String message, String[] args) {
        String text = message;
        for (String argument : args) {
            Matcher secret = SECRET.matcher(argument);
            text = secret.find() ? text.replace(secret.group(), "<hidden>") : text;
        }
        return text;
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
}
