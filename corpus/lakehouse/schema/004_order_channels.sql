ALTER TABLE iceberg.shop.orders ADD COLUMN channel varchar COMMENT 'web, app or phone';

CREATE VIEW iceberg.shop.order_lines AS
SELECT o.order_id, o.customer_id, o.placed_at, p.category, i.quantity, i.quantity * i.unit_price AS amount
FROM iceberg.shop.orders AS o
JOIN iceberg.shop.order_items AS i ON i.order_id = o.order_id
JOIN iceberg.shop.products AS p ON p.sku = i.sku
WHERE o.status <> 'cancelled';
