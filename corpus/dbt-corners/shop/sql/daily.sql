{{ config(materialized='incremental', incremental_strategy='microbatch', event_time='orderdate', batch_size='day', begin='1998-08-01') }}
select orderkey, orderdate from {{ ref('orders') }}
