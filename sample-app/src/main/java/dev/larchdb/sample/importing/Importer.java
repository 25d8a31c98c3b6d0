package dev.larchdb.sample.importing;

import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.global.Global;
import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Artist;
import dev.larchdb.sample.catalogue.Genre;
import dev.larchdb.sample.catalogue.MediaType;
import dev.larchdb.sample.catalogue.Playlist;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.sales.Customer;
import dev.larchdb.sample.sales.Employee;
import dev.larchdb.sample.sales.Invoice;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Imports a whole file in one transaction, and notes in a global what the store was last filled from. */
@Service
public class Importer {
    private static final Logger LOG = LoggerFactory.getLogger(Importer.class);
    private static final String STARTER = "the starter catalogue";

    private final LarchTemplate template;
    private final Global source;

    Importer(LarchTemplate template) {
        this.template = template;
        this.source = template.global("store").at("source");
    }

    @Transactional
    public void stockIfNew() {
        if (source.get().isEmpty()) {
            template.saveAll(Chinook.entities(Tables.read(new ClassPathResource("starter-catalogue.json"))));
            source.set(STARTER);
        }
    }

    /**
     * Saves a file's rows under their ids, in place of the starter catalogue or over an earlier import. The file that
     * was imported last changes nothing, so what has been bought and edited since stays.
     */
    @Transactional
    public void importFile(Resource file) {
        Tables tables = Tables.read(file);
        Object last = source.get().orElse(STARTER);
        if (last.equals(tables.fingerprint())) {
            LOG.info("{} has been imported already", file.getFilename());
            return;
        }
        List<Object> entities = Chinook.entities(tables);
        if (last.equals(STARTER)) {
            // In this order, no required link loses its target.
            List.of(
                            Invoice.class,
                            Customer.class,
                            Employee.class,
                            Playlist.class,
                            Track.class,
                            Album.class,
                            Artist.class,
                            Genre.class,
                            MediaType.class)
                    .forEach(template::deleteAll);
        }
        try {
            template.saveAll(entities);
        } catch (DataIntegrityViolationException e) {
            throw new BadImportException(tables.name(), e.getMessage());
        }
        source.set(tables.fingerprint());
        LOG.info("Imported {}", file.getFilename());
    }
}
