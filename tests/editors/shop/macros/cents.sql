{% macro cents(amount) %}round({{ amount }} * 100){% endmacro %}
