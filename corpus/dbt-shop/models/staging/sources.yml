version: 2

sources:
  - name: erp
    database: tpch
    schema: tiny
    tables:
      - name: orders
        description: One row for each order.
      - name: customers
        identifier: customer
