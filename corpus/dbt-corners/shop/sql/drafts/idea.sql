select id from {{ ref('not_written_yet') }}
