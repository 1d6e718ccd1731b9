{% set renamed = {'custkey': 'customer_id', 'name': 'customer_name', 'mktsegment': 'segment'} %}

select
    {%- for old, new in renamed.items() %}
    {{ old }} as {{ new }},
    {%- endfor %}
    {{ dbt.hash(dbt.concat(["name", "'-'", "phone"])) }} as fingerprint
from {{ source('erp', 'customers') }}
