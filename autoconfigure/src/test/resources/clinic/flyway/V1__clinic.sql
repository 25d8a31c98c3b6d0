create table owner (id bigint primary key, version bigint, name varchar(30), phone varchar(10), created timestamp with time zone);
create table pet (id bigint primary key, name varchar(30), visits integer, owner_id bigint references owner);
insert into owner (id, version, name, phone) values (7, 0, 'Bob', '54');
