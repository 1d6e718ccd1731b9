select url from {{ source('web', 'hits') }}
