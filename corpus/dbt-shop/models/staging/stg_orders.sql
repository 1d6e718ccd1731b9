select
    orderkey as order_id,
    custkey as customer_id,
    orderdate as ordered_on,
    orderpriority as priority,
    {{ to_cents('totalprice') }} as total_cents
from {{ source('erp', 'orders') }}
where orderdate >= date '{{ var("first_day") }}'
