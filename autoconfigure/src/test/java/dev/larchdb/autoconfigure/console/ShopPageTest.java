package dev.larchdb.autoconfigure.console;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;

/** Runs all {@link ShopCases}, and then closes their browser. */
class ShopPageTest {

    @AfterAll
    static void stop() throws Exception {
        ShopCases.stop();
    }

    @Nested
    class Confirmations extends ConfirmationCases {}

    @Nested
    class Saving extends SavingCases {}

    @Nested
    class Forms extends FormCases {}

    @Nested
    class Lists extends ListCases {}

    @Nested
    class Past extends HistoryCases {}

    @Nested
    class Undo extends UndoCases {}

    @Nested
    class Navigation extends NavigationCases {}
}
