{{ config(alias='totals') }}

with by_customer as (
    select
        customer_id,
        {%- for priority in var('priorities') %}
        count_if(priority = '{{ priority }}') as {{ column_name(priority) }}_orders,
        {%- endfor %}
        sum(total_cents) as total_cents
    from {{ ref('stg_orders') }}
    group by customer_id
)

select c.customer_name, b.*, s.weight * s.share as score, s.is_retail, s.since
from by_customer as b
join {{ ref('stg_customers') }} as c on c.customer_id = b.customer_id
left join {{ ref('segments') }} as s on s.segment = c.segment
