# One process reads the project once and uses every core, hence `require_serial`.
- id: sql-lsp-check
  name: sql-lsp check
  description: Reports what Trino would refuse, and what is slow or suspect.
  entry: sql-lsp check --force-exclude
  language: python
  files: (?i)(\.sql|\.(py|ipynb|ya?ml|json|tf))$
  require_serial: true
- id: sql-lsp-fmt
  name: sql-lsp fmt
  description: Formats Trino SQL.
  entry: sql-lsp fmt --force-exclude
  language: python
  files: (?i)\.sql$
  require_serial: true
