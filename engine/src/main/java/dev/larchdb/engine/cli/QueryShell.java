package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.jpql.internal.typing.Script;
import dev.larchdb.engine.json.internal.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.TypeConversionException;

/** Reads statements from a terminal and runs them, until it is told to stop. A failure ends only its statement. */
final class QueryShell {
    private static final Pattern EXPLAIN = Pattern.compile("(?is)explain\\s+(.*)");
    private static final String HELP = """
            A statement ends with a semicolon. Tab completes types and attributes, Ctrl-R searches the history,
            and Ctrl-C stops a statement.
              explain STATEMENT;       Shows the plan.
              \\set NAME VALUE          Gives the argument for :NAME. Without a value it is null.
              \\at COMMIT|TIME|now      Reads as of a point in history.
              \\format table|json|csv   Chooses the form of results.
              \\quit                    Leaves, as Ctrl-D does.
            """;

    private final QueryRunner runner;
    private final CommandContext context;
    private volatile boolean interrupted;

    QueryShell(QueryRunner runner, CommandContext context) {
        this.runner = runner;
        this.context = context;
    }

    /** With {@code remembers} unset, no statement goes into a file. */
    void run(boolean remembers) throws IOException {
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .provider("exec")
                .encoding(StandardCharsets.UTF_8)
                .stdinEncoding(StandardCharsets.UTF_8)
                .stdoutEncoding(StandardCharsets.UTF_8)
                .dumb(true)
                .build()) {
            run(terminal, remembers ? historyFile() : null);
        }
    }

    void run(Terminal terminal, @Nullable Path history) throws IOException {
        terminal.handle(Terminal.Signal.INT, signal -> interrupted = true);
        ShellSyntax syntax = new ShellSyntax(runner);
        LineReader reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(syntax)
                .completer(syntax)
                .variable(LineReader.HISTORY_FILE, history)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.CASE_INSENSITIVE, true)
                .build();
        context.out
                .append("End a statement with a semicolon. \\help lists the commands.\n")
                .flush();
        while (answer(reader)) {
            context.out.flush();
        }
    }

    /** Reads one input and answers it. Tells whether to go on. */
    private boolean answer(LineReader reader) throws IOException {
        try {
            Long past = runner.past();
            String input = reader.readLine(past == null ? "larch> " : "larch@" + past + "> ")
                    .strip();
            interrupted = false;
            if (ShellSyntax.isCommand(input)) {
                return obey(
                        input.replaceFirst("^\\\\", "").replaceFirst(";$", "").split("\\s+", 2));
            }
            for (String statement : Script.of(input).statements()) {
                Matcher explain = EXPLAIN.matcher(statement);
                if (explain.matches()) {
                    runner.explain(explain.group(1));
                } else {
                    runner.run(statement, this::stopIfInterrupted);
                }
            }
        } catch (UserInterruptException lineDropped) {
            return true;
        } catch (EndOfFileException e) {
            return false;
        } catch (LarchException
                | IllegalArgumentException
                | UsageException
                | TypeConversionException
                | CancellationException e) {
            context.out.flush();
            context.complain(String.valueOf(e.getMessage()), Json.object());
        }
        return true;
    }

    private boolean obey(String[] words) throws IOException {
        String rest = words.length > 1 ? words[1] : "";
        switch (words[0].toLowerCase(Locale.ROOT)) {
            case "q", "quit", "exit" -> {
                return false;
            }
            case "?", "h", "help" -> context.out.append(HELP);
            case "at" -> runner.at(rest.equals("now") ? Moment.LATEST : Moment.parse(rest));
            case "format" ->
                runner.format(Arrays.stream(QueryRunner.Format.values())
                        .filter(format -> format.name().equalsIgnoreCase(rest))
                        .findFirst()
                        .orElseThrow(() -> new UsageException("The format is table, json or csv.")));
            case "set" -> set(rest.split("\\s*=\\s*|\\s+", 2));
            default -> throw new UsageException("There is no command \\" + words[0] + ". \\help lists them.");
        }
        return true;
    }

    private void set(String[] nameAndValue) {
        if (nameAndValue[0].isEmpty()) {
            throw new UsageException("Write \\set NAME VALUE.");
        }
        runner.set(nameAndValue[0], nameAndValue.length > 1 ? nameAndValue[1] : null);
    }

    private void stopIfInterrupted() {
        if (interrupted) {
            throw new CancellationException("Stopped. The statement has changed nothing.");
        }
    }

    /** Statements may hold personal data, so the file is its owner's alone. Where it cannot be made, there is none. */
    private static @Nullable Path historyFile() {
        Path file = Path.of(System.getProperty("user.home"), ".larch_history");
        try {
            if (Files.notExists(file)
                    && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            return file;
        } catch (IOException noHome) {
            return null;
        }
    }
}
