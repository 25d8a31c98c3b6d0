package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.transfer.internal.BadInputException;
import dev.larchdb.engine.transfer.internal.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into rows of cells, and knows where each cell starts. A quote counts only at the start of a cell, and
 * space outside the quotes is no part of the cell.
 */
final class CsvReader {
    /** Bounds the memory that a quote which is never closed can take. */
    private static final int MAX_ROW_CHARS = 16 << 20;

    private static final int DOS_END_OF_FILE = 0x1A;

    private final TextFile file;
    private final Reader in;
    private final char delimiter;
    private final char[] buffer = new char[8192];
    private int position;
    private int length;
    private int current = '\n';
    private String lineEnd = "";
    private long line;
    private int rowChars;

    /**
     * A cell, whose column is counted in cells from 1.
     *
     * @param text with each line end as a line feed, and trimmed unless it is quoted
     * @param exact as it stands in the file
     */
    record Cell(String text, String exact, boolean quoted, long line, int column) {}

    CsvReader(TextFile file, Reader in, char delimiter) {
        this.file = file;
        this.in = in;
        this.delimiter = delimiter;
    }

    /** Returns the next row that has any text, or null at the end. */
    @Nullable
    List<Cell> next() throws IOException {
        return next(row -> false);
    }

    /** Returns the next row that has any text or counts even without, or null at the end. */
    @Nullable
    List<Cell> next(Predicate<List<Cell>> counts) throws IOException {
        while (current >= 0) {
            List<Cell> row = new ArrayList<>();
            rowChars = 0;
            do {
                advance();
                row.add(cell(row.size() + 1));
            } while (current == delimiter);
            if (row.stream().anyMatch(cell -> !cell.text.isEmpty()) || counts.test(row)) {
                return row;
            }
        }
        return null;
    }

    private Cell cell(int column) throws IOException {
        long start = line;
        StringBuilder text = new StringBuilder();
        for (; isSpace() && current != delimiter; advance()) {
            append(text, start, column);
        }
        if (current != '"') {
            int begin = text.length();
            int end = begin;
            for (; !atEndOfCell(); advance()) {
                append(text, start, column);
                end = isSpace() ? end : text.length();
            }
            return new Cell(text.substring(begin, end), text.toString(), false, start, column);
        }
        text.setLength(0);
        for (advance(); current != '"' || advance() == '"'; advance()) {
            if (current < 0) {
                throw new BadInputException(
                        file.place(start, column), "The quote that opens this cell is never closed.");
            }
            append(text, start, column);
        }
        skipSpace();
        if (!atEndOfCell()) {
            throw new BadInputException(
                    file.place(start, column),
                    "Text follows the quote that closes this cell. Write a quote within a quoted cell twice.");
        }
        String exact = text.toString();
        return new Cell(exact.replace("\r\n", "\n").replace('\r', '\n'), exact, true, start, column);
    }

    private void append(StringBuilder text, long start, int column) {
        if (++rowChars > MAX_ROW_CHARS) {
            throw new BadInputException(
                    file.place(start, column),
                    "This row has more than " + MAX_ROW_CHARS + " characters. Is a quote not closed?");
        }
        if (current == '\n') {
            text.append(lineEnd);
        } else {
            text.append((char) current);
        }
    }

    private boolean atEndOfCell() {
        return current < 0 || current == '\n' || current == delimiter;
    }

    private boolean isSpace() {
        return current == ' '
                || current == '\t'
                || current == '\u00A0'
                || current == '\uFEFF'
                || current == DOS_END_OF_FILE;
    }

    private void skipSpace() throws IOException {
        while (isSpace() && current != delimiter) {
            advance();
        }
    }

    private int advance() throws IOException {
        line += current == '\n' ? 1 : 0;
        current = peek();
        position++;
        if (current == '\n') {
            lineEnd = "\n";
        } else if (current == '\r') {
            current = '\n';
            lineEnd = peek() == '\n' ? "\r\n" : "\r";
            position += lineEnd.length() - 1;
        }
        return current;
    }

    private int peek() throws IOException {
        if (position >= length) {
            length = in.read(buffer);
            position = 0;
        }
        return length < 0 ? -1 : buffer[position];
    }
}
