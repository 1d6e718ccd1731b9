"""Makes up a dbt project whose SQL comes mostly from macros, over sources whose columns are not known."""

import random
from pathlib import Path

from large_project import PROFILES, PROJECT

MODELS_PER_REGION = 20
NOUNS = ["order", "refund", "session", "device", "coupon", "wallet", "invoice", "parcel", "merchant", "payment"]
FIELDS = ["id", "time", "amount", "status", "address", "amount_before_fees", "number", "reference_of_partner"]

MACROS = """{% macro recent(column, days=var('days', 3)) -%}
  {{ column }} >= date_trunc('day', now() - interval '{{ days }}' day)
{%- endmacro %}

{% macro generate_schema_name(custom, node) -%}
  {%- if custom is none -%} {{ target.schema }} {%- else -%} {{ custom | trim }} {%- endif -%}
{%- endmacro %}

{% macro decoded(column, field) -%}
  {%- if field.get('kind') == 'number' -%}
    varbinary_to_uint256(varbinary_substring({{ column }}, {{ field['start'] }}, 32))
  {%- elif field.get('kind') == 'text' -%}
    try(from_utf8(substr({{ column }}, {{ field.start }}, {{ field.start + 20 }})))
  {%- else -%}
    cast(json_extract_scalar(e.details, '$.{{ field.name | lower }}') as double)
  {%- endif -%}
{%- endmacro %}

{% macro layouts(region) %}
  {% set all = [] %}
  {% for number in range(4) %}
    {% do all.append({'name': region ~ '_' ~ number, 'start': 1 + 32 * number, 'kind': ['number', 'text', ''][number % 3]}) %}
  {% endfor %}
  {{ return(all) }}
{% endmacro %}

{% macro events(region, version, logs, prices, columns=[], kinds=['sale']) %}
WITH raw_events AS (
    {% for kind in kinds %}
    -- One branch for each kind of event
    SELECT
        '{{ kind }}' AS kind
        , e.event_time
        , e.event_hash
        {%- for column in columns %}
        , e.{{ column }} AS {{ column }}
        {%- endfor %}
        {%- for field in layouts(region) %}
        , {{ decoded('e.payload', field) }} AS field{{ loop.index }}
        {%- endfor %}
        , CASE WHEN e.sender = 0x00000000000000000000000000000000000000ff THEN e.receiver ELSE e.sender END AS party
        , coalesce(e.quantity, UINT256 '0') AS quantity
        , row_number() OVER (PARTITION BY e.event_hash ORDER BY e.event_index DESC) AS position
    FROM {{ logs }} e
    WHERE e.topic IN ('{{ kind }}', 'other') AND e.is_success
        {% if is_incremental() %}
        AND {{ recent('e.event_time') }}
        {% else %}
        AND e.event_time >= TIMESTAMP '{{ var("start", "2024-01-01") }}'
        {% endif %}
    {% if not loop.last %}UNION ALL{% endif %}
    {% endfor %}
)
, priced AS (
    SELECT
        r.*
        , p.symbol
        , r.quantity / power(10, p.decimals) * p.price AS amount
        , if(p.price IS NULL, array[], filter(p.tags, tag -> tag <> r.kind)) AS tags
    FROM raw_events r
    LEFT JOIN {{ prices }} p
        ON p.address = r.party
        AND p.minute = date_trunc('minute', r.event_time)
        {% if is_incremental() %}AND {{ recent('p.minute') }}{% endif %}
)
SELECT
    '{{ region }}' AS region
    , '{{ version }}' AS version
    , CAST(date_trunc('month', event_time) AS date) AS event_month
    , {{ columns | join(', ') }}
    , priced.event_time
    , priced.event_hash
    , priced.field1, field2, field3, field4
    , symbol
    , amount
    , tags
FROM priced
WHERE position = 1
{% endmacro %}
"""
CONFIG = """{{ config(
    schema = 'REGION',
    alias = 'NAME',
    materialized = 'incremental',
    incremental_strategy = 'merge',
    unique_key = ['event_hash'],
    incremental_predicates = [recent('DBT_INTERNAL_DEST.event_time')]
) }}
"""
EVENTS = """
{{ events(region = 'REGION', version = '2', logs = source('REGION', 'NAME'), prices = source('REGION', 'prices'),
          columns = COLUMNS, kinds = KINDS) }}
"""
TOTALS = """{{ config(schema = 'REGION', materialized = 'view') }}
{% set models = [MODELS] %}
WITH all_events AS (
    {% for model in models %}
    SELECT region, version, event_time, event_month, event_hash, symbol, amount
    FROM {{ model }}
    {% if not loop.last %}UNION ALL{% endif %}
    {% endfor %}
)
SELECT region, event_month, count(*) AS events, sum(CASE WHEN amount > 0 THEN amount ELSE NULL END) AS amount
FROM all_events
WHERE (symbol IS NULL) = false AND event_time > {{ var('first_time') }}
GROUP BY 1, 2
"""
DESCRIPTION = """  - name: NAME
    meta:
      region: REGION
      owners: [finance, platform]
    description: "The events of one kind of document, with the price of each at its minute"
    data_tests:
      - unique_rows:
          columns:
            - event_hash
    columns:
      - &NAME_time
        name: event_time
        description: When it happened, in UTC
      - name: amount
        description: >
          In dollars
"""


def constants(chooser: random.Random) -> str:
    """A model that is one long list."""
    rows = [
        f"('{chooser.choice(NOUNS)}-{number}', 0x{chooser.getrandbits(160):040x}, {chooser.randint(1, 18)})"
        for number in range(300)
    ]
    return "SELECT symbol, address, decimals\nFROM (VALUES\n    " + ",\n    ".join(rows) + ") AS t (symbol, address, decimals)"


def region_files(chooser: random.Random, region: str) -> dict[str, str]:
    names = [f"{region}_{chooser.choice(NOUNS)}_events_{number}" for number in range(MODELS_PER_REGION)]
    all_columns = [f"{noun}_{field}" for noun in NOUNS for field in FIELDS]
    files = {}
    for name in names:
        columns = chooser.sample(all_columns, chooser.randint(3, 14))
        kinds = chooser.sample(NOUNS, chooser.randint(1, 4))
        sql = (CONFIG + EVENTS).replace("COLUMNS", str(columns)).replace("KINDS", str(kinds))
        files[f"{name}.sql"] = sql.replace("NAME", name)
    files[f"{region}_totals.sql"] = TOTALS.replace("MODELS", ", ".join(f"ref('{name}')" for name in names))
    files[f"{region}_symbols.sql"] = constants(chooser)
    files["schema.yml"] = "version: 2\nmodels:\n" + "".join(DESCRIPTION.replace("NAME", name) for name in names)
    tables = "".join(f"      - name: {name}\n" for name in [*names, "prices"])
    files["sources.yml"] = f"version: 2\nsources:\n  - name: REGION\n    tables:\n{tables}"
    return {f"models/{region}/{name}": text.replace("REGION", region) for name, text in files.items()}


def write(root: Path, count: int) -> None:
    chooser = random.Random(0)
    files = {"dbt_project.yml": PROJECT, "profiles.yml": PROFILES, "macros/events.sql": MACROS}
    for number in range(count // MODELS_PER_REGION):
        files.update(region_files(chooser, f"region{number}"))
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
