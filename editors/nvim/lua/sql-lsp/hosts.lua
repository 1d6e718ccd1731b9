-- Python, YAML, JSON and Terraform files have language servers of their own, so ours only adds to those.

local M = {}

M.FILETYPES = { "python", "yaml", "json", "terraform" }

local EXTENSIONS = { "py", "ipynb", "yml", "yaml", "json", "tf" }

---A host with none of these has no SQL that the server would find without a configuration.
local SIGNS = { "trino", "athena", "presto", "start_query_execution", "# ?sql", "language=sql" }

---These stay with the host's own server.
local WITHHELD = {
  ["textDocument/documentSymbol"] = true,
  ["textDocument/foldingRange"] = true,
  ["textDocument/formatting"] = true,
  ["textDocument/prepareRename"] = true,
  ["textDocument/rangeFormatting"] = true,
  ["textDocument/rename"] = true,
  ["textDocument/selectionRange"] = true,
}

local function is_host(buffer)
  return vim.list_contains(M.FILETYPES, vim.bo[buffer].filetype)
end

---Whether the server has anything to do in a buffer.
---@param buffer integer
function M.is_served(buffer)
  if not is_host(buffer) then
    return true
  end
  -- The server tells a host by its extension, and would read any other file as SQL.
  if not vim.list_contains(EXTENSIONS, vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()) then
    return false
  end
  if vim.fs.root(buffer, { "sql-lsp.toml", "dbt_project.yml" }) then
    return true
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n"):lower()
  return vim.iter(SIGNS):any(function(sign)
    return text:find(sign) ~= nil
  end)
end

---@param client vim.lsp.Client
function M.withhold_methods(client)
  local supports_method = client.supports_method
  client.supports_method = function(self, method, buffer)
    if WITHHELD[method] and is_host(type(buffer) == "number" and buffer or 0) then
      return false
    end
    return supports_method(self, method, buffer)
  end
end

return M
