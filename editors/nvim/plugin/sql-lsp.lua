if vim.g.loaded_sql_lsp then
  return
end
vim.g.loaded_sql_lsp = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("sql-lsp needs Neovim 0.11 or later", vim.log.levels.ERROR)
  return
end

for command, report in pairs({
  SqlExplain = { method = "sql-lsp/explain", filetype = "markdown", desc = "Explain the statement at the cursor" },
  SqlSyntaxTree = { method = "sql-lsp/syntaxTree", filetype = "", desc = "Show the statement's syntax tree" },
  SqlResolvedTree = { method = "sql-lsp/resolvedTree", filetype = "", desc = "Show the statement's resolved tree" },
}) do
  vim.api.nvim_create_user_command(command, function()
    require("sql-lsp").report(report.method, report.filetype)
  end, { desc = report.desc })
end

if vim.g.sql_lsp_enable ~= false and vim.g.sql_lsp_enable ~= 0 then
  vim.lsp.enable("sql_lsp")
end
