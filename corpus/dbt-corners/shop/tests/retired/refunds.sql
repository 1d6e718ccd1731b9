select id from {{ ref('refunds') }}
