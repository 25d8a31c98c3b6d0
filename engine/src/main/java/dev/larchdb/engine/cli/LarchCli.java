package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** The entry point of {@code larch-cli.jar}. */
public final class LarchCli {
    private LarchCli() {}

    public static void main(String[] args) {
        System.setProperty("java.util.logging.SimpleFormatter.format", "larch: %5$s%n");
        Writer out =
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        System.exit(new CommandRunner(System.in, out, err, isTerminal(System.console())).run(args));
    }

    /** Some JDKs from 22 on have a console even where there is no terminal. */
    private static boolean isTerminal(@Nullable Console console) {
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJdk) {
            return true;
        }
    }
}
