-- Runs each night for the day before.
DELETE FROM daily_sales WHERE sales_date = current_date - INTERVAL '1' DAY;

INSERT INTO daily_sales (sales_date, category, units, revenue)
SELECT CAST(placed_at AS date), category, sum(quantity), sum(amount)
FROM order_lines
WHERE placed_at >= current_date - INTERVAL '1' DAY AND placed_at < current_date
GROUP BY 1, 2;
