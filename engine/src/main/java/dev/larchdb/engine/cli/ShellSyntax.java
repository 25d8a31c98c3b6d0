package dev.larchdb.engine.cli;

import dev.larchdb.engine.jpql.internal.typing.Completions;
import dev.larchdb.engine.jpql.internal.typing.Script;
import dev.larchdb.engine.transfer.internal.query.Harmless;
import java.util.List;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** Tells the line editor when an input is whole, and what completes a word. */
record ShellSyntax(QueryRunner runner) implements Parser, Completer {

    /** Tells whether an input is for the shell itself, and so needs no semicolon. */
    static boolean isCommand(String input) {
        return input.strip().matches("(?is)\\\\.*|(exit|quit|help);?");
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext purpose) {
        if (purpose == ParseContext.ACCEPT_LINE
                && !isCommand(line)
                && Script.of(line).unfinished()) {
            throw new EOFError(-1, -1, "The semicolon is missing.");
        }
        Completions found = purpose == ParseContext.COMPLETE && !isCommand(line)
                ? runner.complete(line, cursor)
                : new Completions(cursor, List.of());
        return new Input(line, cursor, found);
    }

    @Override
    public boolean isEscapeChar(char c) {
        return false;
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        for (Completions.Proposal each : ((Input) line).completions().proposals()) {
            boolean spaceFollows = each.kind().equals("keyword") || each.kind().equals("entity");
            if (Harmless.line(each.text()).equals(each.text())) {
                candidates.add(new Candidate(
                        each.text(), each.text(), null, Harmless.line(each.kind()), null, null, spaceFollows));
            }
        }
    }

    /** An input, of which only the word before the cursor matters. */
    private record Input(String line, int cursor, Completions completions) implements CompletingParsedLine {
        @Override
        public String word() {
            return line.substring(completions.start(), cursor);
        }

        @Override
        public int wordCursor() {
            return word().length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word());
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return wordCursor();
        }

        @Override
        public int rawWordLength() {
            return wordCursor();
        }
    }
}
