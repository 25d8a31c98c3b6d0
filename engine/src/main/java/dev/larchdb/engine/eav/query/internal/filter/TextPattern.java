package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.value.CaseFolding;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A pattern of code points and wildcards. It never matches half of a surrogate pair, and takes O(text * pattern). */
public final class TextPattern {
    private static final int ANY_TEXT = -1;
    private static final int ANY_CHARACTER = -2;

    private final int[] tokens;
    private final int literals;
    private final Predicate<String> test;

    private TextPattern(int[] tokens) {
        this.tokens = tokens;
        int count = 0;
        while (count < tokens.length && tokens[count] >= 0) {
            count++;
        }
        this.literals = count;
        this.test = quickest();
    }

    /** Reads SQL's syntax. A backslash makes the next character literal, and at the end stands for itself. */
    public static TextPattern like(String pattern) {
        return like(pattern, '\\');
    }

    /** Reads SQL's syntax with another escape, or with -1 for none. */
    public static TextPattern like(String pattern, int escape) {
        int[] points = pattern.codePoints().toArray();
        IntStream.Builder tokens = IntStream.builder();
        for (int i = 0; i < points.length; i++) {
            if (points[i] == escape && i + 1 < points.length) {
                tokens.add(points[++i]);
            } else {
                tokens.add(points[i] == '%' ? ANY_TEXT : points[i] == '_' ? ANY_CHARACTER : points[i]);
            }
        }
        return new TextPattern(tokens.build().toArray());
    }

    public static TextPattern literal(boolean anyBefore, String text, boolean anyAfter) {
        IntStream.Builder tokens = IntStream.builder();
        if (anyBefore) {
            tokens.add(ANY_TEXT);
        }
        text.codePoints().forEach(tokens);
        if (anyAfter) {
            tokens.add(ANY_TEXT);
        }
        return new TextPattern(tokens.build().toArray());
    }

    /** Returns the pattern for texts whose case has been folded. */
    public TextPattern folded() {
        return new TextPattern(Arrays.stream(tokens)
                .map(token -> token < 0 ? token : CaseFolding.fold(token))
                .toArray());
    }

    /** Returns what every match starts with. */
    public String start() {
        int count = 0;
        // Two halves of a pair that an escape kept apart would become one character in a string.
        while (count < literals && !(count > 0 && isPair(tokens[count - 1], tokens[count]))) {
            count++;
        }
        return new String(tokens, 0, count);
    }

    /** Returns the longest run of characters that every match contains. */
    String longestLiteral() {
        int from = 0;
        int length = 0;
        for (int start = 0, end = 0; end <= tokens.length; end++) {
            if (end == tokens.length || tokens[end] < 0) {
                from = end - start > length ? start : from;
                length = Math.max(length, end - start);
                start = end + 1;
            }
        }
        return new String(tokens, from, length);
    }

    /** Tells whether this is of ASCII characters, and of wildcards that stand for any number of characters. */
    public boolean isAsciiWithoutSingleWildcards() {
        return Arrays.stream(tokens).allMatch(token -> token != ANY_CHARACTER && token < 0x80);
    }

    /** Tells whether every text that starts with {@link #start()} matches. */
    public boolean matchesAllStarts() {
        return literals == tokens.length - 1
                && tokens[literals] == ANY_TEXT
                && start().codePoints().count() == literals;
    }

    public boolean matches(String text) {
        return test.test(text);
    }

    /** Leaves a plain text with wildcards only around it to {@link String}, unless it has a surrogate on its own. */
    private Predicate<String> quickest() {
        int from = tokens.length > 0 && tokens[0] == ANY_TEXT ? 1 : 0;
        int to = tokens.length > from && tokens[tokens.length - 1] == ANY_TEXT ? tokens.length - 1 : tokens.length;
        for (int i = from; i < to; i++) {
            if (tokens[i] < 0 || Character.getType(tokens[i]) == Character.SURROGATE) {
                return this::backtrack;
            }
        }
        String core = new String(tokens, from, to - from);
        if (from == 0) {
            return to == tokens.length ? core::equals : text -> text.startsWith(core);
        }
        return to == tokens.length ? text -> text.endsWith(core) : text -> text.contains(core);
    }

    private boolean backtrack(String text) {
        int at = 0;
        int token = 0;
        int retryToken = -1;
        int retryAt = 0;
        while (at < text.length()) {
            int point = text.codePointAt(at);
            if (token < tokens.length && tokens[token] == ANY_TEXT) {
                retryToken = ++token;
                retryAt = at;
                if (token == tokens.length) {
                    return true;
                }
            } else if (token < tokens.length && (tokens[token] == point || tokens[token] == ANY_CHARACTER)) {
                token++;
                at += Character.charCount(point);
            } else if (retryToken >= 0) {
                retryAt += Character.charCount(text.codePointAt(retryAt));
                at = retryAt;
                token = retryToken;
            } else {
                return false;
            }
        }
        while (token < tokens.length && tokens[token] == ANY_TEXT) {
            token++;
        }
        return token == tokens.length;
    }

    private static boolean isPair(int first, int second) {
        return first == (char) first
                && second == (char) second
                && Character.isSurrogatePair((char) first, (char) second);
    }
}
