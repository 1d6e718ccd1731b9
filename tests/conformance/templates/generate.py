"""Random templates around SQL that fixes, `fmt`, code actions and `rename` would edit."""

import random
from dataclasses import dataclass
from typing import Any

Values = dict[str, Any]

# Each variable, with the default that sql-lsp sees first and then values that it never sees.
CHOICES: dict[str, list[Any]] = {
    "least": [2, 0, 5.5, -1],
    "kind": ["integer", "double", "decimal(4, 1)", "smallint"],
    "wide": [False, True],
    "strict": [True, False],
    "more": ["", "AND k < 3", "OR k = 1"],
    "test": ["k > 0", "k = 1 OR k = 4", "TRUE -- all"],
    "word": ["a", "abcdefghijklmnop", ""],
    "steps": [[1], [], [1, 2]],
    "off": ["", "--"],
    "tail": ["", "UNION ALL SELECT 7, 5.5, 'z', 1"],
}

MACROS = """\
{% macro positive(column) -%}
    {{ column }} > 0 -- not zero either
{%- endmacro %}

{% macro scaled(column) %}{{ column }} * {{ var('least', 2) }}{% endmacro %}
"""

# It has NULLs, zeros and text that is no number, so that a lost guard shows.
ROWS = "(VALUES (1, 1, '7', 2), (2, 5.4, 'n/a', 0), (3, 9, NULL, NULL), (4, NULL, 'a', 5), (5, 6, '700', 1)) t (k, v, s, d)"

EDITABLE_TERMS = [
    "NOT (n > 5)",
    "NOT (k = 1 AND s = 'a')",
    "NOT (k IS NULL OR n >= 6)",
    "(n <= 5 OR n >= 6)",
    "(n BETWEEN 1 AND 5 OR n BETWEEN 6 AND 10)",
    "k IN (2)",
    "(k = 1 OR k = 2 OR k = 5)",
    "k > 0 AND k > 1",
    "1 = 1",
    "n IS NOT NULL AND n > 1",
    "coalesce(d, 0) > 0",
    "IF(d > 0, TRUE, FALSE)",
    "CAST(n AS integer) > 5",
    "CASE WHEN d <> 0 AND 10 / d > 1 THEN TRUE ELSE FALSE END",
    "coalesce(d, 0) > 0 AND 10 / d > 1",
    "try_cast(s AS integer) IS NOT NULL AND try_cast(s AS integer) > 0 AND CAST(s AS integer) < 100",
    "k > 1 AND (k > 0 OR s = 'a')",
]
EDITABLE_ITEMS = [
    "n * 1",
    "n + 0",
    "CAST(n AS integer)",
    "CAST(s AS varchar(3))",
    "CAST(s AS varchar)",
    "NOT (n < 6)",
    "coalesce(n, n)",
    "CASE WHEN n IS NULL THEN NULL ELSE n + 1 END",
    "k IN (1)",
]


@dataclass
class Case:
    """A small project. `path` is the file whose result must stay the same."""

    files: dict[str, str]
    path: str
    # The table and the column that `rename` is given.
    renamed: str | None
    value_sets: list[Values]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.style = self.random.choice(["dbt", "dbt", "jinja", "placeholder"])

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def maybe(self, text: str, chance: float = 0.3) -> str:
        return text if self.random.random() < chance else ""

    def variable(self, name: str) -> str:
        return f"var('{name}', {CHOICES[name][0]!r})" if self.style == "dbt" else name

    def value(self, name: str) -> str:
        return f"${{{name}}}" if self.style == "placeholder" else f"{{{{ {self.variable(name)} }}}}"

    def branch(self, then: str, otherwise: str = "") -> str:
        condition = self.pick(self.variable("wide"), self.variable("strict"))
        if self.style == "dbt":
            condition = self.pick(condition, condition, "is_incremental()")
        opening = self.pick("{%", "{%", "{%-")
        return f"{opening} if {condition} %}} {then} {{% else %}} {otherwise} {{% endif %}}"

    def space(self) -> str:
        return self.pick(" ", " ", "\n", "\n  ", " -- note\n", " {# note #} ")

    def source(self) -> str:
        """A query of the columns k, n, s and d, whose types may vary."""
        number = self.pick(
            "CAST(v AS integer)",
            "CAST(v AS integer)",
            f"CAST(v AS {self.value('kind')})",
            f"CAST(v AS integer) * {self.value('least')}",
            f"CAST(v AS smallint) {{% for step in {self.variable('steps')} %}} + 1 {{% endfor %}}",
            self.branch("CAST(v AS integer)", "IF(k = 3, nan(), v)"),
        )
        text = self.pick("s", "s", "s", f"'{self.value('word')}'")
        tail = self.maybe(self.pick(self.value("tail"), self.branch("UNION ALL SELECT 8, 5.5, 'y', 1")), 0.2)
        return f"SELECT k, {number} AS n, {text} AS s, d FROM {ROWS} {tail}"

    def term(self) -> str:
        templated = [f"k >= {self.value('least')}", self.value("test") + "\n", f"s <> '{self.value('word')}'"]
        if self.style == "dbt":
            templated += ["{{ positive('k') }}\n", "{{ scaled('k') }} > 3"]
        return self.random.choice(templated if self.random.random() < 0.2 else EDITABLE_TERMS)

    def condition(self) -> str:
        text = self.term()
        for _ in range(self.random.randrange(3)):
            more = f"AND {self.term()}"
            text += self.space() + (self.branch(more) if self.random.random() < 0.25 else more)
        return text + self.maybe(f" {self.value('more')}", 0.15)

    def query(self, source: str) -> str:
        """`source` is a relation with the columns of `Generator.source`."""
        items = f"k,{self.space()}{self.random.choice(EDITABLE_ITEMS)} AS a"
        items += self.maybe(f",\n{self.value('off')} d + 0 AS b,\nk AS c", 0.15)
        where = f"{self.space()}WHERE {self.condition()}\n"
        lookup = "(SELECT 1 AS k, 'x' AS label UNION ALL SELECT 2, 'y')"
        return self.pick(
            f"SELECT {items} FROM {source} r{where}",
            f"SELECT {items} FROM {source} r{where}",
            f"WITH spare AS (SELECT 1 AS k), r AS (SELECT * FROM {source} b)\nSELECT {items} FROM r{where}",
            f"SELECT * FROM {source} r{where}",
            f"SELECT {items} FROM {source} r JOIN {lookup} l USING (k){where}",
            f"SELECT label, n FROM {lookup} l RIGHT JOIN {source} r ON l.k = r.k WHERE NOT (n > 5)",
            f"SELECT label, n FROM {source} r, {lookup} l WHERE l.k = r.k {self.branch('AND n > 1')}",
            f"SELECT d, n * 1 AS a, count(*) AS c FROM {source} r{where}GROUP BY 1, 2 ORDER BY 1",
        )

    def query_of_unknown_tables(self) -> str:
        """The tables are those of TPC-H, which sql-lsp does not know under these bare names."""
        inner = self.pick("size = nationkey + 40", "size = regionkey + 45", "name = 'x' OR size = s.nationkey + 40")
        exists = self.maybe(f"AND EXISTS (SELECT 1 FROM part WHERE {inner})", 0.6)
        least = f"acctbal > {self.value('least')} * 1000"
        return self.pick(
            f"SELECT s.name FROM supplier s JOIN nation n USING (nationkey) WHERE acctbal > 0 {exists}",
            f"SELECT s.name, regionkey FROM supplier s, nation n WHERE s.nationkey = n.nationkey AND {least} {exists}",
            f"SELECT suppkey FROM nation n RIGHT JOIN supplier s ON s.nationkey = n.nationkey WHERE {least}",
            "SELECT name FROM nation WHERE 1 < (SELECT count(*) FROM (SELECT suppkey FROM supplier WHERE suppkey = regionkey + 1 OR suppkey = 9) x)",
            "WITH few AS (SELECT suppkey FROM supplier WHERE nationkey < 3) SELECT name FROM nation WHERE nationkey IN (SELECT suppkey FROM few)",
            "SELECT regionkey + 1 AS nationkey, count(*) AS n FROM nation GROUP BY 1 ORDER BY 1 DESC LIMIT 2",
            "SELECT * FROM nation n RIGHT JOIN region r ON r.regionkey = n.regionkey WHERE NOT (n.name = 'PERU' OR r.name = 'ASIA')",
            f"SELECT nationkey FROM supplier s LEFT JOIN nation n USING (nationkey) WHERE {least} ORDER BY nationkey",
        )

    def case(self) -> Case:
        defaults = {name: options[0] for name, options in CHOICES.items()}
        value_sets = [defaults | {"incremental": False}]
        for _ in range(2):
            drawn = {name: self.random.choice(options) for name, options in CHOICES.items()}
            value_sets.append(drawn | {"incremental": self.random.random() < 0.5})
        if self.style == "dbt":
            files = {
                "dbt_project.yml": "name: shop\n",
                "macros/shared.sql": MACROS,
                "models/base.sql": self.source().replace("is_incremental()", "var('wide', False)"),
                "models/report.sql": self.query("{{ ref('base') }}"),
            }
            return Case(files, "models/report.sql", f"base.{self.pick('k', 'n', 's')}", value_sets)
        sql = self.query_of_unknown_tables() if self.random.random() < 0.2 else self.query(f"({self.source()}\n)")
        settings = "".join(f"{name} = {toml(value)}\n" for name, value in defaults.items())
        files = {"sql-lsp.toml": "[templates.values]\n" + self.maybe(settings, 0.7), "report.sql": sql}
        return Case(files, "report.sql", None, value_sets)


def toml(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else repr(value)
