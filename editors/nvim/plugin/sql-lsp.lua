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
  SqlCompile = {
    method = "sql-lsp/compile",
    filetype = "sql",
    events = { "TextChanged", "TextChangedI", "BufEnter", "LspAttach" },
    desc = "Show the SQL that the template becomes",
  },
  SqlLineage = {
    method = "sql-lsp/lineage",
    events = { "CursorMoved" },
    absence = "Put the cursor on a column or a table first",
    desc = "Show where the column at the cursor comes from and goes",
  },
  SqlSyntaxTree = { method = "sql-lsp/syntaxTree", desc = "Show the statement's syntax tree" },
  SqlResolvedTree = { method = "sql-lsp/resolvedTree", desc = "Show the statement's resolved tree" },
}) do
  local defaults = { filetype = "", absence = "Put the cursor in a SQL statement first" }
  vim.api.nvim_create_user_command(command, function()
    require("sql-lsp").report(vim.tbl_extend("keep", report, defaults))
  end, { desc = report.desc })
end

if vim.g.sql_lsp_enable ~= false and vim.g.sql_lsp_enable ~= 0 then
  vim.lsp.enable("sql_lsp")
  -- A host that had no SQL when it was opened may have some now.
  vim.api.nvim_create_autocmd("BufWritePost", {
    group = vim.api.nvim_create_augroup("sql_lsp_hosts", { clear = true }),
    pattern = { "*.py", "*.ipynb", "*.yml", "*.yaml", "*.json", "*.tf" },
    callback = function(event)
      local is_attached = #vim.lsp.get_clients({ bufnr = event.buf, name = "sql_lsp" }) > 0
      if not is_attached and require("sql-lsp.hosts").is_served(event.buf) then
        vim.api.nvim_exec_autocmds("FileType", { group = "nvim.lsp.enable", buffer = event.buf })
      end
    end,
  })
end
