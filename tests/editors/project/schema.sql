CREATE TABLE orders (id bigint, total double)
