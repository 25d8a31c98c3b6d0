package dev.larchdb.engine.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The shell under JLine's line editor, which is given the keys that a user would press. */
@Timeout(120)
class QueryShellTest {
    private static final String PREVIOUS_LINE = String.valueOf((char) 0x10);

    @TempDir
    Path temp;

    @BeforeEach
    void createTheLibrary() {
        Library.create(temp.resolve("db"));
    }

    @Test
    void completesTakesSeveralLinesAndRemembersThemNextTime() throws IOException {
        String result = "b.title\n-------\nVåren\n(1 row)\n";

        assertThat(type("from Bo\tb where b.tit\t = 'a;\n!'; select b.title\nfrom Book b where b.pric\t != 10.5;\n"))
                .contains("(0 rows)", result);
        assertThat(type(PREVIOUS_LINE + "\n")).contains(result);
    }

    @Test
    void goesOnAfterAMistakeWithTheSettingsThatItWasGiven() throws IOException {
        String shown = type("""
                select titel from Book;
                delete from Book;
                \\at 99
                \\nonsense
                \\format csv
                \\set id 1
                \\at 2
                select price from Book where id = :id;
                \\at now
                select price from Book where id = :id;
                explain from Book where title = 'x';
                \\quit
                select 'too late';
                """);

        assertThat(shown)
                .containsSubsequence(
                        "Did you mean", "--write", "99", "no command", "price\n9.50\nprice\n10.50\n", "index")
                .doesNotContain("too late");
    }

    @Test
    void anInterruptStopsOnlyTheRunningStatement() throws IOException {
        String endless = "select a.id from Book a" + ", Book".repeat(25) + ";\n";

        assertThat(type(
                        "\\format csv\n" + endless + "select 'alive' as x;\n",
                        terminal -> terminal.raise(Terminal.Signal.INT)))
                .containsSubsequence("Stopped.", "x\nalive\n");
    }

    private String type(String keys) throws IOException {
        return type(keys, terminal -> {});
    }

    private String type(String keys, Consumer<Terminal> onLongOutput) throws IOException {
        InputStream in = new ByteArrayInputStream(keys.getBytes(UTF_8));
        try (LarchDatabase db = Location.of(temp.resolve("db")).read();
                Terminal terminal = new DumbTerminal("test", "xterm", in, OutputStream.nullOutputStream(), UTF_8)) {
            StringWriter shown = new StringWriter() {
                @Override
                public void write(int c) {
                    super.write(c);
                    if (getBuffer().length() / 10 == 1_000) {
                        onLongOutput.accept(terminal);
                    }
                }
            };
            CommandContext context = new CommandContext(in, shown, new PrintWriter(shown), true);
            new QueryShell(new QueryRunner(db, context, null), context).run(terminal, temp.resolve("history"));
            return shown.toString();
        }
    }
}
