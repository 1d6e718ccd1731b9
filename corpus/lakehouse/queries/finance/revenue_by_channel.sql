SELECT channel, count(*) AS orders, sum(totl) AS revenue
FROM orders
WHERE placed_at >= '2025-03-01'
GROUP BY channel
ORDER BY revenue DESC;
