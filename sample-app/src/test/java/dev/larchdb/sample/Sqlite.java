package dev.larchdb.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The tables of a Chinook file in SQLite, read without the store's importer. Empty strings are nulls. */
final class Sqlite implements AutoCloseable {
    private final Connection connection = DriverManager.getConnection("jdbc:sqlite::memory:");

    Sqlite(Path file) throws IOException, SQLException {
        JsonNode tables = new JsonMapper().readTree(Files.readAllBytes(file));
        for (String table : tables.propertyNames()) {
            create(table, tables.get(table));
        }
    }

    /** Returns all the values of an answer, row after row. */
    List<Object> ask(String query) throws SQLException {
        List<Object> values = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
                    values.add(rows.getObject(column));
                }
            }
        }
        return values;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private void create(String table, JsonNode rows) throws SQLException {
        String columns = rows.get(0).propertyNames().stream()
                .map(name -> "nullif(value ->> '" + name + "', '') as " + name)
                .collect(Collectors.joining(", "));
        try (PreparedStatement create =
                connection.prepareStatement("create table " + table + " as select " + columns + " from json_each(?)")) {
            create.setString(1, rows.toString());
            create.execute();
        }
    }
}
