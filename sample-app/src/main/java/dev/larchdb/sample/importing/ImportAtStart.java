package dev.larchdb.sample.importing;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.io.FileSystemResource;
import org.springframework.stereotype.Component;

/** Fills the store before the first request: from {@code --store.import=FILE}, or else with the starter catalogue. */
@Component
class ImportAtStart implements SmartInitializingSingleton {
    private final Importer importer;
    private final String file;

    ImportAtStart(Importer importer, @Value("${store.import:}") String file) {
        this.importer = importer;
        this.file = file;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (file.isEmpty()) {
            importer.stockIfNew();
        } else {
            importer.importFile(new FileSystemResource(file));
        }
    }
}
