CREATE SCHEMA IF NOT EXISTS hive.web;

CREATE TABLE hive.web.page_views (
    viewed_at timestamp(3),
    visitor_id varchar,
    customer_id bigint COMMENT 'NULL until the visitor signs in',
    url varchar,
    referrer varchar,
    device row(os varchar, browser varchar),
    experiments array(varchar),
    view_date date,
    country varchar(2)
)
COMMENT 'One row for each page that the storefront served'
WITH (format = 'PARQUET', partitioned_by = ARRAY['view_date', 'country']);
