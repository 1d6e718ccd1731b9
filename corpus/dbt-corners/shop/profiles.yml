shop:
  target: dev
  outputs:
    dev: &dev
      type: trino
      method: none
      host: "{{ env_var('TRINO_HOST', '127.0.0.1') }}"
      port: "{{ env_var('TRINO_PORT', '8080') | as_number }}"
      user: dbt
      catalog: memory
      schema: corners
    prod:
      <<: *dev
      catalog: iceberg
      schema: "{{ env_var('SHOP_SCHEMA', 'marts') }}"
