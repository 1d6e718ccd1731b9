shop:
  target: local
  outputs:
    local:
      type: trino
      method: none
      user: sql-lsp
      host: "{{ env_var('TRINO_HOST') }}"
      port: "{{ env_var('TRINO_PORT') | as_number }}"
      database: iceberg
      schema: dbt_shop
      threads: 2
