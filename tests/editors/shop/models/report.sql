select order_id, {{ cents('total') }} as total_cents
from {{ ref('stg__orders') }}
