"""Makes up reports of the length that analysts write, on the tables of Trino's `tpch` and `tpcds` catalogs."""

import random
import re
from pathlib import Path
from typing import NamedTuple


class Table(NamedTuple):
    """The names of some columns are in one string, with spaces between them."""

    name: str
    # Ties it to the first table of its star, whose own is empty.
    join: str
    texts: str = ""
    integers: str = ""
    amounts: str = ""
    dates: str = ""


def sales(table: str, own: str, customer: str) -> list[Table]:
    """The columns of a table of sales start with `own`."""
    amounts = f"{own}_sales_price {own}_net_profit {own}_list_price {own}_ext_discount_amt {own}_coupon_amt"
    return [
        Table(f"tpcds.sf1.{table}", "", integers=f"{own}_quantity", amounts=amounts),
        Table("tpcds.sf1.date_dim", f"{own}_sold_date_sk = d_date_sk", "d_day_name", "d_year d_moy d_qoy", "", "d_date"),
        Table("tpcds.sf1.item", f"{own}_item_sk = i_item_sk", "i_brand i_class i_color", "i_brand_id", "i_current_price"),
        Table("tpcds.sf1.promotion", f"{own}_promo_sk = p_promo_sk", "p_promo_name p_purpose", amounts="p_cost"),
        Table("tpcds.sf1.time_dim", f"{own}_sold_time_sk = t_time_sk", "t_shift t_meal_time", "t_hour t_minute"),
        Table("tpcds.sf1.customer", f"{customer} = c_customer_sk", "c_last_name c_birth_country", "c_birth_year"),
    ]


SHIPMENTS = [
    Table("tpch.sf1.lineitem", "", "shipmode returnflag", "linenumber", "extendedprice discount tax", "shipdate"),
    Table("tpch.sf1.orders", "lineitem.orderkey = orders.orderkey", "clerk", "shippriority", "totalprice", "orderdate"),
    Table("tpch.sf1.part", "lineitem.partkey = part.partkey", "brand container mfgr", "size", "retailprice"),
    Table("tpch.sf1.supplier", "lineitem.suppkey = supplier.suppkey", "phone address", amounts="acctbal"),
]
STARS = [
    sales("store_sales", "ss", "ss_customer_sk"),
    sales("web_sales", "ws", "ws_bill_customer_sk"),
    sales("catalog_sales", "cs", "cs_bill_customer_sk"),
    SHIPMENTS,
]

# A word in braces is replaced by a column or a constant of that kind.
FILTERS = [
    "{integer} = {number}",
    "{integer} = {number}",
    "{text} = {string}",
    "{text} = {string}",
    "{text} IN ({string}, {string}, {string})",
    "{integer} IN ({number}, {number}, {number}, {number})",
    "{integer} BETWEEN {number} AND 900",
    "{integer} <= {number} + 12",
    "{amount} > DECIMAL '{number}.50'",
    "{amount} BETWEEN 0.5 AND {number}",
    "{day} >= DATE '2001-03-01' - INTERVAL '{number}' DAY",
    "{day} < CAST('2002-01-01' AS date)",
    "{text} LIKE 'a%'",
    "{amount} IS NOT NULL",
    "({text} = {string} AND {integer} > {number}) OR ({text} = {string} AND {amount} < {number})",
    "{amount} > (SELECT avg(i.i_wholesale_cost) FROM tpcds.sf1.item i WHERE i.i_manager_id = {number})",
    "{integer} IN (SELECT d.d_dom FROM tpcds.sf1.date_dim d WHERE d.d_dow = {number})",
    "EXISTS (SELECT * FROM tpcds.sf1.store s WHERE s.s_floor_space = {integer} AND s.s_state = {string})",
]
MEASURES = [
    "sum({amount})",
    "sum({amount})",
    "avg({amount})",
    "count(*)",
    "count(DISTINCT {text})",
    "sum({amount} * {integer} - {amount})",
    "sum(CASE WHEN {integer} = {number} THEN {amount} ELSE 0 END)",
    "sum(CASE WHEN {text} = {string} THEN {amount} ELSE NULL END)",
    "sum(coalesce({amount}, 0))",
    "round(avg(CAST({amount} AS decimal(14, 2))), 2)",
    "sum(sum({amount})) OVER ()",
    "rank() OVER (ORDER BY max({amount}) DESC)",
]
WORDS = ["north", "south", "Monday", "blue", "second", "AIR", "Unknown", "books and more"]


class Select:
    """An aggregation of some tables of one star. Its columns are `key0` and so on, and `total0` and so on."""

    def __init__(self, chooser: random.Random) -> None:
        self.chooser = chooser
        first, *others = chooser.choice(STARS)
        self.tables = [first, others[0], *chooser.sample(others[1:], chooser.randint(1, 2))]

    def value(self, kind: str) -> str:
        if kind == "number":
            return str(self.chooser.randint(1, 400))
        if kind == "string":
            return f"'{self.chooser.choice(WORDS)}'"
        field = {"text": "texts", "integer": "integers", "amount": "amounts", "day": "dates"}[kind]
        return self.chooser.choice([name for table in self.tables for name in getattr(table, field).split()])

    def filled(self, pattern: str) -> str:
        return re.sub(r"\{(\w+)\}", lambda kind: self.value(kind[1]), pattern)

    def text(self, keys: int, totals: int) -> str:
        chooser = self.chooser
        grouped = [self.value("text") for _ in range(keys)]
        items = [f"{key} AS key{index}" for index, key in enumerate(grouped)]
        items += [f"{self.filled(chooser.choice(MEASURES))} total{index}" for index in range(totals)]
        terms = [f"({self.filled(pattern)})" for pattern in chooser.sample(FILTERS, chooser.randint(1, 4))]
        first, *joined = self.tables
        if chooser.random() < 0.6:
            relations = ", ".join(table.name for table in self.tables)
            terms = [table.join for table in joined] + terms
        else:
            relations = "\n  JOIN ".join([first.name, *(f"{table.name} ON {table.join}" for table in joined)])
        grouping = ", ".join(grouped)
        if chooser.random() < 0.1:
            grouping = f"ROLLUP ({grouping})"
        select_list = ",\n    ".join(items)
        condition = "\n    AND ".join(terms)
        return f"SELECT\n    {select_list}\n  FROM {relations}\n  WHERE {condition}\n  GROUP BY {grouping}"


def report(chooser: random.Random) -> str:
    keys = chooser.randint(1, 4)
    totals = chooser.randint(1, 4)
    first, second, third = (Select(chooser).text(keys, totals) for _ in range(3))
    order = ", ".join(f"key{index}" for index in range(keys))
    both = ", ".join(f"now.total{index} - earlier.total{index} AS change{index}" for index in range(totals))
    plain = f"{first}\nORDER BY {order}\nLIMIT 100"
    nested = f"SELECT *\nFROM ({first}) AS totals\nWHERE total0 > 0\nORDER BY total0 DESC, {order}\nLIMIT 50"
    united = f"""-- The totals of all channels
SELECT {order}, sum(total0) AS total
FROM ({first}\nUNION ALL\n{second}\nUNION ALL\n{third}) channels
GROUP BY {order}
ORDER BY 1"""
    compared = f"""WITH periods AS ({first}), targets AS ({second})
SELECT now.key0, {both}, targets.total0 AS target
FROM periods now
JOIN periods earlier ON earlier.key0 = now.key0
LEFT JOIN targets ON targets.key0 = now.key0
WHERE CASE WHEN earlier.total0 > 0 THEN now.total0 * 1.0 / earlier.total0 END > 0.5
ORDER BY now.key0"""
    sql = chooser.choice([plain, nested, united, compared])
    # Tools that write SQL quote every name.
    if chooser.random() < 0.4:
        sql = re.sub(r"\b([a-z]{1,2}_\w+|key\d|total\d)\b", r'"\1"', sql)
    return sql + "\n"


def write(root: Path, count: int) -> None:
    chooser = random.Random(0)
    root.mkdir(parents=True)
    for number in range(count):
        (root / f"report{number}.sql").write_text(report(chooser))
