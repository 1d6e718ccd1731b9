local hosts = require("sql-lsp.hosts")

---@type vim.lsp.Config
return {
  cmd = { "sql-lsp", "serve" },
  filetypes = { "sql", "dbt", "sql.jinja", "jinja.sql", "jinja-sql", "trino", "presto", unpack(hosts.FILETYPES) },
  root_markers = { "sql-lsp.toml", ".git", "dbt_project.yml" },
  root_dir = function(buffer, attach)
    if hosts.is_served(buffer) then
      attach(vim.fs.root(buffer, vim.lsp.config.sql_lsp.root_markers))
    end
  end,
  on_init = hosts.withhold_methods,
  -- All buffers with no name go by one URI, so an edit of one must not be applied to the text of another.
  flags = { allow_incremental_sync = false },
  handlers = {
    ["textDocument/publishDiagnostics"] = function(...)
      return require("sql-lsp.unnamed").on_diagnostics(...)
    end,
    ["textDocument/rename"] = function(...)
      return require("sql-lsp.unnamed").on_rename(...)
    end,
  },
  commands = {
    ["sql-lsp.applyEdit"] = function(command, context)
      require("sql-lsp.unnamed").apply(command.arguments[1], context)
    end,
  },
  on_attach = function(client, buffer)
    require("sql-lsp.lens").keep_fresh(buffer)
    if vim.g.sql_lsp_autocomplete then
      require("sql-lsp.completion").enable(client, buffer)
    end
  end,
  before_init = function(params)
    -- Diagnostics are pushed. Neovim 0.11 cannot be told to pull again, and cannot pull for a buffer with no name.
    params.capabilities = vim.deepcopy(params.capabilities)
    params.capabilities.textDocument.diagnostic = nil
  end,
}
