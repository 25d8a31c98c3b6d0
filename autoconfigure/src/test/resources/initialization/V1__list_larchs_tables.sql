CREATE TABLE earlier AS SELECT tablename FROM pg_tables WHERE tablename LIKE 'larch%';
