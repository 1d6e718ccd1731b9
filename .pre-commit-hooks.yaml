# One process reads the project once and uses every core, hence `require_serial`.
# The endings `.trino`, `.presto` and `.athena` are left out, as names such as `Dockerfile.trino` have them too.
- id: sql-lsp-check
  name: sql-lsp check
  description: Reports what Trino would refuse, and what is slow or suspect.
  entry: sql-lsp check --force-exclude
  language: python
  files: (?i)(\.(sql|hql|ddl|dml|trinosql)(\.(j2|jinja2?|tpl|tmpl|tftpl))?|\.(py|ipynb|ya?ml|json|tf))$
  require_serial: true
- id: sql-lsp-fmt
  name: sql-lsp fmt
  description: Formats Trino SQL.
  entry: sql-lsp fmt --force-exclude
  language: python
  files: (?i)\.(sql|hql|ddl|dml|trinosql)(\.(j2|jinja2?|tpl|tmpl|tftpl))?$
  require_serial: true
