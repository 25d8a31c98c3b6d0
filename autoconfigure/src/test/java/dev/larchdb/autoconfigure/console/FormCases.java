package dev.larchdb.autoconfigure.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.console.RecordShop.Device;
import dev.larchdb.autoconfigure.console.RecordShop.Place;
import dev.larchdb.autoconfigure.console.RecordShop.Shelf;
import dev.larchdb.autoconfigure.console.RecordShop.Turntable;
import dev.larchdb.data.template.LarchTemplate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A form can be filled in by someone who knows neither ids nor JSON. */
abstract class FormCases extends ShopCases {

    @Test
    void whatTheClassesNeedIsMarkedAndAskedForAndLinksAreFoundByLabel() throws IOException {
        open("entities/Track");
        browser.click("New");
        browser.shows("dialog", "validation, callbacks and auditing do not run");
        assertThat(required()).containsExactly("name", "milliseconds", "unitPrice");
        browser.fill("dialog [name=name]", "Encore");
        browser.fill("dialog [name=milliseconds]", "long");
        browser.fill("dialog [name=genre]", "rock");
        browser.fill("dialog [name=album]", "noo");
        browser.shows("dialog [name=album] + ul", "Noon", "Album 2", "Noon Again");
        browser.screenshot("picker");
        browser.choose("Noon Again");

        browser.click("Save");
        browser.shows("dialog .problem", "unitPrice", "needs a value");
        browser.press("1.29", Keys.ENTER);
        browser.shows("dialog .problem", "milliseconds", "whole number");
        browser.finds("document.activeElement.name", "milliseconds");
        browser.fill("dialog [name=milliseconds]", "5" + Keys.ENTER);

        browser.shows("h1", "Encore");
        Object id = ids("Track", "name", "Encore").get(0);
        assertThat(values("Track", id)).containsEntry("album", 4L).containsEntry("genre", 2L);
        write(shop -> shop.delete("Track", id));
    }

    @Test
    void aLabelThatFitsNoEntityOrSeveralIsNotGuessedAt() {
        write(shop -> shop.insert("Customer", Map.of("id", 50, "firstName", "Ada", "lastName", "Vik")));
        open("entities/Invoice");
        browser.click("New");
        browser.fill("dialog [name=date]", "2031-01-05");
        browser.fill("dialog [name=customer]", "Ada" + Keys.ENTER);
        browser.shows("dialog .problem", "No Customer is called “Ada”");
        browser.fill("dialog [name=customer]", "Ada Vik" + Keys.ENTER);
        browser.shows("dialog .problem", "More than one Customer");

        browser.press(Keys.DOWN);
        browser.choose("Customer 50");
        browser.click("Save");
        browser.shows(".pairs", "2031-01-05T00:00:00Z", "Ada Vik");
        assertThat(ids("Invoice", "customer", 50)).hasSize(1);
    }

    @Test
    void anEmbeddedValueHasAFieldForEachPartWhichIsRequiredOnlyIfTheValueIsThere() {
        open("entities/Customer");
        browser.click("New");
        browser.fill("dialog [name=lastName]", "Strand" + Keys.ENTER);
        browser.shows("h1", "Strand");
        Object id = ids("Customer", "lastName", "Strand").get(0);
        assertThat(values("Customer", id)).containsOnlyKeys("lastName");

        browser.click("Edit");
        browser.fill("dialog [name='address.street']", "Quay 1" + Keys.ENTER);
        browser.shows("dialog .problem", "address.city", "needs a value");
        browser.press("Bergen", Keys.ENTER);
        browser.shows(".pairs", "Quay 1", "Bergen");
        assertThat(values("Customer", id)).containsEntry("address", Map.of("street", "Quay 1", "city", "Bergen"));

        browser.click("Edit");
        browser.find("dialog [name=address]").click();
        browser.click("Save");
        Browser.eventually(() -> assertThat(values("Customer", id)).containsOnlyKeys("lastName"));
    }

    @Test
    void aSubtypeWithEnumBooleanBytesAndVersionIsOneThatTheApplicationCanLoadAndSave(@TempDir Path directory)
            throws IOException {
        Path firmware = Files.write(directory.resolve("firmware"), new byte[] {0, -1, 44, 7});
        open("entities/Device");
        browser.click("New");
        assertThat(browser.texts("dialog #subtype option")).containsExactly("Speaker", "Turntable");
        assertThat(required()).contains("watts", "lent", "condition").doesNotContain("firmware", "rpm");
        browser.fill("dialog [name=name]", "Old faithful");
        browser.find("#subtype").sendKeys("T");
        browser.fill("dialog [name=rpm]", "45");
        browser.find("dialog [name=condition]").sendKeys("W");
        browser.find("dialog [name=lent]").sendKeys("t");
        browser.find("dialog [type=file]").sendKeys(firmware.toString());
        browser.finds("document.querySelector('dialog [name=firmware]').value", "AP8sBw==");
        browser.find("dialog [name=finish]").click();
        browser.click("Save");
        browser.shows("dialog .problem", "finish", "one of its kinds");
        browser.find("dialog [name='finish.Bare']").click();
        browser.fill("dialog [name=shelf]", "by the window");
        browser.screenshot("subtype");
        browser.press(Keys.ENTER);
        browser.shows("h1", "Old faithful");

        LarchTemplate template = new LarchTemplate(database, RecordShop.mapping());
        Device device = template.findById(
                        Device.class, ids("Device", "name", "Old faithful").get(0))
                .orElseThrow();
        assertThat(device)
                .isInstanceOf(Turntable.class)
                .extracting("rpm", "condition", "lent", "firmware", "finish", "shelf.place", "version")
                .containsExactly(
                        45,
                        RecordShop.Condition.WORN,
                        true,
                        Files.readAllBytes(firmware),
                        new RecordShop.Bare(),
                        new Place("A/1", 2),
                        1L);
        device.name = "Renamed";
        template.save(device);

        browser.click("Edit");
        browser.find("dialog [name=lent]").sendKeys("f");
        browser.click("Save");
        browser.shows("dialog", "Changed meanwhile from Old faithful", "version", "2, raised");
        browser.click("Save");
        browser.shows("#toast", "Saved");
        Browser.eventually(() -> assertThat(values("Device", device.id))
                .containsEntry("version", 3L)
                .containsEntry("lent", false)
                .containsEntry("name", "Renamed"));
    }

    @Test
    void aCompositeIdHasAFieldForEachPart() {
        open("entities/Shelf");
        browser.click("New");
        browser.fill("dialog [name=name]", "In the cellar");
        browser.fill("dialog [name='place.aisle']", "A/1" + Keys.ENTER);
        browser.shows("dialog .problem", "place.level", "needs a value");
        browser.press("2", Keys.ENTER);
        browser.shows("dialog .problem", "exists already");
        browser.fill("dialog [name='place.level']", "-1" + Keys.ENTER);

        browser.shows("h1", "In the cellar");
        assertThat(new LarchTemplate(database, RecordShop.mapping()).findById(Shelf.class, new Place("A/1", -1)))
                .contains(new Shelf(new Place("A/1", -1), "In the cellar"));
    }

    private static List<String> required() {
        browser.find("dialog");
        List<?> names = (List<?>)
                browser.script(
                        "return [...document.querySelectorAll('dialog label:has(.required)')].map(label => label.control.name)");
        return names.stream().map(String::valueOf).toList();
    }
}
