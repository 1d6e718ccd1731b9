-- Shows what each statement reads. Neovim asks for code lenses only when it is told to.

local M = {}

---@param buffer integer
function M.keep_fresh(buffer)
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  local group = vim.api.nvim_create_augroup("sql-lsp.lens." .. buffer, { clear = true })
  vim.api.nvim_create_autocmd({ "BufEnter", "InsertLeave", "TextChanged" }, {
    group = group,
    buffer = buffer,
    callback = refresh,
  })
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    buffer = buffer,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "sql_lsp" then
        vim.api.nvim_del_augroup_by_id(group)
      end
    end,
  })
  refresh()
end

return M
