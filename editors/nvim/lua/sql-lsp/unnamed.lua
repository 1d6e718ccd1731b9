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

---Applies an edit of the workspace, in which the buffer of the request may have no name.
---@param edit lsp.WorkspaceEdit
---@param context lsp.HandlerContext
function M.apply(edit, context)
  local encoding = vim.lsp.get_client_by_id(context.client_id).offset_encoding
  local others = {}
  for _, change in ipairs(edit.documentChanges or {}) do
    if change.textDocument.uri == "file:///" then
      vim.lsp.util.apply_text_edits(change.edits, context.bufnr, encoding)
    else
      table.insert(others, change)
    end
  end
  for uri, edits in pairs(edit.changes or {}) do
    vim.lsp.util.apply_text_edits(edits, uri == "file:///" and context.bufnr or vim.uri_to_bufnr(uri), encoding)
  end
  vim.lsp.util.apply_workspace_edit({ documentChanges = others }, encoding)
end

---@type lsp.Handler
function M.on_rename(failure, edit, context)
  if edit and vim.api.nvim_buf_get_name(context.bufnr) == "" then
    return M.apply(edit, context)
  end
  return vim.lsp.handlers["textDocument/rename"](failure, edit, context)
end

return M
