package dev.larchdb.sample.sales;

/** An order names something that the store does not have. */
public class BadOrderException extends RuntimeException {
    BadOrderException(String what, long id) {
        super("There is no " + what + " " + id + ", so nothing was bought.");
    }
}
