# The settings that few projects use. A conformance test compares what dbt makes of them with what sql-lsp does.
name: shop
profile: shop
model-paths: ["{{ env_var('SHOP_MODELS', 'sql') }}"]
target-path: built
packages-install-path: vendor
vars:
  with_tax: no
  with_keys: "false"
  measure: totalprice
  one_token: 100000000000000000000
  mask: 010
models:
  shop:
    retired: {+enabled: off}
data_tests:
  shop:
    retired: {+enabled: "{{ 'False' | as_bool }}"}
