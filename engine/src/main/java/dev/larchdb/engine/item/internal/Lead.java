package dev.larchdb.engine.item.internal;

/**
 * The first byte of each component, and what follows it. No component starts with 00 or FF, and none is the start of
 * another.
 *
 * <pre>
 * 01      null
 * 02 03   false, true
 * 08..0F  long below -8: its 8..1 low bytes
 * 10..7F  long from -8 to 103, in the byte itself
 * 80..87  long above 103: its 1..8 low bytes
 * 88      double: 8 bytes, the sign bit flipped, and all bits if negative
 * 89      negative decimal: as a positive one, every byte inverted
 * 8A      decimal zero
 * 8B      positive decimal 0.d * 10^e: e as a long, each pair of digits plus 1, then 00
 * 8C      instant: seconds and nanoseconds as longs
 * 90      string: UTF-8 (a lone surrogate as its own code point), escaped, then 00
 * 91      bytes: escaped, then 00; the escapes are 01 01 for 00 and 01 02 for 01
 * 92      UUID: 16 bytes
 * A0..A2  EntityClass, Attribute, Index: the id as a long
 * </pre>
 */
final class Lead {
    static final int NULL = 0x01;
    static final int FALSE = 0x02;
    static final int TRUE = 0x03;
    static final int LONG_FIRST = 0x08;
    static final int SMALL_FIRST = 0x10;
    static final int SMALL_ZERO = 0x18;
    static final int SMALL_LAST = 0x7F;
    static final int LONG_LAST = 0x87;
    static final int DOUBLE = 0x88;
    static final int DECIMAL_NEGATIVE = 0x89;
    static final int DECIMAL_ZERO = 0x8A;
    static final int DECIMAL_POSITIVE = 0x8B;
    static final int INSTANT = 0x8C;
    static final int STRING = 0x90;
    static final int BYTES = 0x91;
    static final int UUID = 0x92;
    static final int ENTITY_CLASS = 0xA0;
    static final int ATTRIBUTE = 0xA1;
    static final int INDEX = 0xA2;

    private Lead() {}
}
