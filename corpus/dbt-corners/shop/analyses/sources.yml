sources:
  - name: tiny
    database: tpch
    tables:
      - name: orders
  - name: web
    tables:
      - name: hits
