---@type vim.lsp.Config
return {
  cmd = { "sql-lsp", "serve" },
  filetypes = { "sql" },
  root_markers = { "sql-lsp.toml", ".git" },
  before_init = function(params)
    -- A Neovim that cannot be told to pull again would miss what a change to the schema does to other buffers.
    if not vim.tbl_get(params.capabilities, "workspace", "diagnostics", "refreshSupport") then
      params.capabilities = vim.deepcopy(params.capabilities)
      params.capabilities.textDocument.diagnostic = nil
    end
  end,
}
