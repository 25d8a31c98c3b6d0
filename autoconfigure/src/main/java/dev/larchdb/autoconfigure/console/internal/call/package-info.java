/** One call of the console's API: its request, its reply or refusal, and entities as JSON. */
@NullMarked
package dev.larchdb.autoconfigure.console.internal.call;

import org.jspecify.annotations.NullMarked;
