/** Who buys, who serves them, and what they bought. */
@NullMarked
package dev.larchdb.sample.sales;

import org.jspecify.annotations.NullMarked;
