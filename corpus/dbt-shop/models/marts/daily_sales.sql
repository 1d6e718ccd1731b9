{{ config(materialized='incremental', properties={'partitioning': "ARRAY['year(ordered_on)']"}) }}

select
    ordered_on,
    cast(ordered_on as {{ dbt.type_timestamp() }}) as day_start,
    count(*) as orders,
    sum(total_cents) as total_cents
from {{ ref('stg_orders') }}
{% if is_incremental() -%}
where ordered_on > (select max(ordered_on) from {{ this }})
{% endif -%}
group by ordered_on
