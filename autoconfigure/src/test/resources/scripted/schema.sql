create table reader (
    id bigint primary key,
    login varchar(20) not null unique,
    email varchar(50) not null unique,
    last_name varchar_ignorecase(30),
    fees decimal(8, 2),
    deposit decimal(8, 2),
    sponsor_id bigint references reader on delete set null,
    parent_id bigint references reader on delete cascade,
    unique (last_name, parent_id)
);
create table reader_friends (
    reader_id bigint references reader,
    friends_id bigint references reader on delete cascade
);
