SELECT order_id, status, total
FROM orders
WHERE date_format(placed_at, '%Y-%m-%d') = '2025-03-03'
  AND NOT (status = 'cancelled');
