WITH monthly AS (
    SELECT date_trunc('month', sales_date) AS sales_month, category, sum(revenue) AS revenue
    FROM daily_sales
    WHERE sales_date >= DATE '2025-01-01'
    GROUP BY 1, 2
)
SELECT
    sales_month,
    category,
    revenue,
    rank() OVER (PARTITION BY sales_month ORDER BY revenue DESC) AS place
FROM monthly
ORDER BY sales_month, place;
