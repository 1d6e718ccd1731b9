{% macro to_cents(amount) -%}
    {{ return(adapter.dispatch('to_cents', 'shop')(amount)) }}
{%- endmacro %}

{% macro default__to_cents(amount) -%}
    ({{ amount }} * 100)::bigint
{%- endmacro %}

{% macro trino__to_cents(amount) -%}
    cast(round({{ amount }} * 100) as {{ dbt.type_bigint() }})
{%- endmacro %}

{# '1-URGENT' gives urgent. #}
{% macro column_name(label) -%}
    {%- set words = [] -%}
    {%- for word in label.lower().split('-') if not word.isdigit() -%}
        {%- do words.append(word) -%}
    {%- endfor -%}
    {{ words | join('_') }}
{%- endmacro %}
