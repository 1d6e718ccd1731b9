{% snapshot price_history %}
{{ config(unique_key='orderkey', strategy='check', check_cols='all') }}
select orderkey, totalprice from {{ ref('orders') }}
{% endsnapshot %}

{% snapshot buyer_history %}
{{ config(unique_key='orderkey', strategy='check', check_cols='all') }}
select orderkey, custkey from {{ ref('orders') }}
{% endsnapshot %}
