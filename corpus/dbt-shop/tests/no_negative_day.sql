select ordered_on from {{ ref('daily_sales') }} where total_cents < 0
