select gone from {{ ref('orders') }}
