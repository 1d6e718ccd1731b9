{{ published_as('orders_v2') }}
{{ config(post_hook='delete from {{ this }} where totalprice < 0') }}
select orderkey, custkey, totalprice, orderdate from {{ source('tiny', 'orders') }}
