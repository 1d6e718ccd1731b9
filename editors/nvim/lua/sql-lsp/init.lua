local M = {}

---The window of the last report, which the next one takes over.
local window

local function show(text, filetype)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].filetype = filetype
  vim.b[buffer].sql_lsp_report = true
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  if window and vim.list_contains(vim.api.nvim_tabpage_list_wins(0), window) then
    if vim.b[vim.api.nvim_win_get_buf(window)].sql_lsp_report then
      return vim.api.nvim_win_set_buf(window, buffer)
    end
  end
  window = vim.api.nvim_open_win(buffer, false, { split = "right" })
end

---Shows the server's report on the statement at the cursor, in a window beside it.
---@param method string
---@param filetype string
function M.report(method, filetype)
  local client = vim.lsp.get_clients({ bufnr = 0, name = "sql_lsp" })[1]
  if not client then
    return vim.notify("sql-lsp is not attached to this buffer: see :checkhealth sql-lsp", vim.log.levels.WARN)
  end
  client:request(method, vim.lsp.util.make_position_params(0, client.offset_encoding), function(failure, text)
    if failure then
      vim.notify("sql-lsp: " .. failure.message, vim.log.levels.ERROR)
    elseif text then
      show(text, filetype)
    else
      vim.notify("Put the cursor in a SQL statement first")
    end
  end, 0)
end

return M
