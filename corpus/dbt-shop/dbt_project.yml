name: shop
version: "1.0"
profile: shop

flags:
  send_anonymous_usage_stats: false

vars:
  priorities: ["1-URGENT", "2-HIGH"]
  shop:
    first_day: "1997-01-01"

models:
  shop:
    marts:
      +materialized: table
      +schema: marts
