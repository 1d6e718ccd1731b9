-- Neovim calls a buffer with no name `file://`, and cannot find the buffer again from that. This finds it.

local M = {}

local function convert(buffer, encoding, diagnostic)
  local function column(place)
    local line = vim.api.nvim_buf_get_lines(buffer, place.line, place.line + 1, false)[1] or ""
    return vim.str_byteindex(line, encoding, place.character, false)
  end
  local range = diagnostic.range
  return {
    lnum = range.start.line,
    col = column(range.start),
    end_lnum = range["end"].line,
    end_col = column(range["end"]),
    severity = diagnostic.severity,
    code = diagnostic.code,
    source = diagnostic.source,
    message = diagnostic.message,
    user_data = { lsp = diagnostic },
  }
end

---@type lsp.Handler
function M.on_diagnostics(failure, params, context)
  if params.uri ~= "file://" then
    return vim.lsp.handlers["textDocument/publishDiagnostics"](failure, params, context)
  end
  -- The server has the text of the one that was last edited.
  local client = vim.lsp.get_client_by_id(context.client_id)
  local buffer = vim.api.nvim_get_current_buf()
  if client and client.attached_buffers[buffer] and vim.api.nvim_buf_get_name(buffer) == "" then
    local converted = vim.tbl_map(function(diagnostic)
      return convert(buffer, client.offset_encoding, diagnostic)
    end, params.diagnostics)
    vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(client.id), buffer, converted)
  end
end

return M
