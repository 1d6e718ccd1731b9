CREATE SCHEMA IF NOT EXISTS iceberg.shop;

CREATE TABLE iceberg.shop.orders (
    order_id bigint NOT NULL,
    customer_id bigint,
    status varchar COMMENT 'placed, shipped, returned or cancelled',
    total decimal(12, 2) COMMENT 'In euros, with tax',
    placed_at timestamp(6)
)
COMMENT 'One row for each checkout'
WITH (partitioning = ARRAY['day(placed_at)']);

CREATE TABLE iceberg.shop.order_items (
    order_id bigint NOT NULL,
    sku varchar NOT NULL,
    quantity integer,
    unit_price decimal(10, 2)
);

CREATE TABLE iceberg.shop.products (
    sku varchar NOT NULL,
    title varchar,
    category varchar,
    attributes map(varchar, varchar)
);

CREATE TABLE iceberg.shop.daily_sales (
    sales_date date,
    category varchar,
    units bigint,
    revenue decimal(38, 2)
)
WITH (partitioning = ARRAY['month(sales_date)']);
