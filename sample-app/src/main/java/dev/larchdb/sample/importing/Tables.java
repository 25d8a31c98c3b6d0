package dev.larchdb.sample.importing;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.core.io.Resource;
import org.springframework.util.DigestUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A JSON object of tables, each an array of rows. A table's id column is its name followed by {@code Id}. */
record Tables(String name, JsonNode json) {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    /** Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
    static Tables read(Resource file) {
        String name = String.valueOf(file.getFilename());
        try (InputStream in = file.getInputStream()) {
            return new Tables(name, MAPPER.readTree(in));
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            String place = at == null ? name : name + ", line " + at.getLineNr() + ", column " + at.getColumnNr();
            throw new BadImportException(place, "this is not JSON in UTF-8 or UTF-16. " + e.getOriginalMessage());
        } catch (IOException e) {
            throw new BadImportException(
                    name, file.exists() ? "cannot read " + e.getMessage() : "there is no such file");
        }
    }

    /** Returns a digest of the content, whatever its encoding and spacing. */
    String fingerprint() {
        return DigestUtils.md5DigestAsHex(MAPPER.writeValueAsBytes(json));
    }

    void forEach(String table, Consumer<Row> action) {
        for (Row row : rows(table)) {
            action.accept(row);
            row.refuseUnreadColumns();
        }
    }

    <T> Map<Long, T> byId(String table, BiFunction<Long, Row, T> reader) {
        Map<Long, T> byId = new LinkedHashMap<>();
        forEach(table, row -> {
            long id = row.number(table + "Id");
            if (byId.put(id, reader.apply(id, row)) != null) {
                throw row.refuse(table + "Id", "an earlier row has the id " + id + " too.");
            }
        });
        return byId;
    }

    /** Maps the ids of a table, and reads no other column. */
    <T> Map<Long, T> ids(String table, Function<Long, T> mapper) {
        Map<Long, T> ids = new LinkedHashMap<>();
        rows(table).forEach(row -> ids.computeIfAbsent(row.number(table + "Id"), mapper));
        return ids;
    }

    private List<Row> rows(String table) {
        if (!json.path(table).isArray()) {
            throw new BadImportException(name, "expected an object with an array \"" + table + "\" of rows.");
        }
        List<Row> rows = new ArrayList<>();
        for (JsonNode row : json.path(table)) {
            rows.add(new Row(name + ", " + table + " row " + (rows.size() + 1), row));
        }
        return rows;
    }
}
