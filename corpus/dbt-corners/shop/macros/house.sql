{% macro published_as(name) %}{{ config(materialized='table', alias=name, event_time='orderdate') }}{% endmacro %}
