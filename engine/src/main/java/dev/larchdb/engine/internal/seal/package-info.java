/** Encryption: the user's key, the root key that it wraps, and the sealing of bytes under data keys derived from that. */
@NullMarked
package dev.larchdb.engine.internal.seal;

import org.jspecify.annotations.NullMarked;
