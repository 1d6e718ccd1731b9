{{ config(materialized='view') }}

select d.day_start, d.orders, t.customer_name, t.urgent_orders, t.score
from {{ ref('daily_sales') }} as d
join {{ ref('customer_totals') }} as t on t.total_cents = d.total_cents
