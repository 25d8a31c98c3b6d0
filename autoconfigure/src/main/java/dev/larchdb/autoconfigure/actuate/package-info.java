/** The health indicator, the meters and the endpoint, each present only if its library is. */
@NullMarked
package dev.larchdb.autoconfigure.actuate;

import org.jspecify.annotations.NullMarked;
