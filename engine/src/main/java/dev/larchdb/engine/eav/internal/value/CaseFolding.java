package dev.larchdb.engine.eav.internal.value;

/** Makes texts that differ only in case equal. It goes by code point, so neither locale nor context plays a part. */
public final class CaseFolding {
    private CaseFolding() {}

    public static String fold(String text) {
        StringBuilder folded = null;
        for (int i = 0; i < text.length(); ) {
            int point = text.codePointAt(i);
            int result = fold(point);
            if (folded == null && result != point) {
                folded = new StringBuilder(text.length()).append(text, 0, i);
            }
            if (folded != null) {
                folded.appendCodePoint(result);
            }
            i += Character.charCount(point);
        }
        return folded == null ? text : folded.toString();
    }

    public static int fold(int point) {
        return Character.toLowerCase(Character.toUpperCase(point));
    }

    /** Returns a fingerprint of the folding, which changes when a JDK brings new letters. */
    public static String version() {
        return Fingerprint.VALUE;
    }

    private static final class Fingerprint {
        /** Later planes hold only ideographs, tags and private use. */
        private static final int CASED_PLANES_END = 0x20000;

        static final String VALUE = compute();

        private static String compute() {
            long hash = 0;
            for (int point = 0; point < CASED_PLANES_END; point++) {
                int folded = fold(point);
                if (folded != point) {
                    hash = (hash * 1_000_003 + point) * 1_000_003 + folded;
                }
            }
            return Long.toHexString(hash);
        }
    }
}
