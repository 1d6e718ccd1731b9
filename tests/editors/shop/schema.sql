CREATE TABLE orders (order_id bigint, customer_id bigint, status varchar, total double, placed_on date);
CREATE TABLE customers (customer_id bigint, email varchar, name varchar, name_style varchar);
