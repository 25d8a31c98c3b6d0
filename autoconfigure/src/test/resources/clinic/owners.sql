insert into owner (version, name, phone) values (0, 'Ann', '321');
