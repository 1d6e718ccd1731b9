select
    {% if var('with_tax') %}tax,{% endif %}
    {% if var('with_keys') | as_bool %}custkey,{% endif %}
    {% for days in 7, 30 %}{{ days }} as last_{{ days }}, {% endfor %}
    '{{ var('one_token') }}' as token,
    {{ var('mask') }} as mask,
    {{ base.doubled(var('measure')) }} as measure,
    '{{ target.name }}' as built_for
from {{ ref('orders') }}
cross join {{ ref('rates') }}
