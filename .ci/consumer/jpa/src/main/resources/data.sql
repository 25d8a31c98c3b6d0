insert into author (full_name, joined) values ('Austen', '2020-01-02 03:04:05+00'), ('Melville', null);
insert into book (version, title, loans, author_id) values (3, 'Emma', 7, 1), (0, 'Persuasion', 2, 1), (0, 'Moby-Dick', 0, 2);
insert into book_subjects values (1, 'marriage'), (3, 'sea'), (3, 'whales');
