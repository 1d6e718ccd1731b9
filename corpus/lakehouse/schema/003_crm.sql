CREATE SCHEMA IF NOT EXISTS crm.public;

CREATE TABLE crm.public.customers (
    customer_id bigint NOT NULL,
    email varchar(254),
    country varchar(2),
    segment varchar(20),
    signed_up_on date
);
