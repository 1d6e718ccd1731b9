-- Neovim's own completion, opened as you type and set so that it writes nothing until an item is chosen.

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  -- Without `noselect`, Neovim writes the first item as soon as the list opens.
  vim.bo[buffer].completeopt = "menuone,noselect,popup"
  local provider = client.server_capabilities.completionProvider
  if not vim.list_contains(provider.triggerCharacters, "a") then
    local letters = "abcdefghijklmnopqrstuvwxyz"
    vim.list_extend(provider.triggerCharacters, vim.split(letters .. letters:upper() .. "_", ""))
  end
  vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true })
end

return M
