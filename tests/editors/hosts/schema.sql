CREATE EXTERNAL TABLE shop.orders (id bigint, total double) STORED AS PARQUET LOCATION 's3://shop/orders/'
