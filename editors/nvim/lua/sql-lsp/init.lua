local M = {}

---A live view is asked for again once the user has paused this long.
local PAUSE_MS = 200

---@class SqlLspReport
---@field method string
---@field filetype string
---@field absence string What to say if the server has nothing for the place.
---@field events? string[] Those that make it change while it is open.

---The window of the last report, which the next one takes over.
local window

local function set_text(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

local function is_reusable()
  return window
    and vim.list_contains(vim.api.nvim_tabpage_list_wins(0), window)
    and vim.b[vim.api.nvim_win_get_buf(window)].sql_lsp_report
end

local function show(text, filetype)
  -- Neovim attaches no server to a scratch buffer, so the compiled SQL is not checked a second time.
  local buffer = vim.api.nvim_create_buf(false, true)
  set_text(buffer, text)
  vim.bo[buffer].bufhidden = "wipe"
  vim.b[buffer].sql_lsp_report = true
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer })
  if is_reusable() then
    vim.api.nvim_win_set_buf(window, buffer)
  else
    window = vim.api.nvim_open_win(buffer, false, { split = "right" })
  end
  vim.bo[buffer].filetype = filetype
  vim.wo[window][0].wrap = filetype ~= ""
  if filetype == "markdown" then
    vim.wo[window][0].conceallevel = 2
    vim.wo[window][0].concealcursor = "n"
    vim.wo[window][0].linebreak = true
    -- A Neovim that was packaged without its parsers has its older highlighting, which conceals less.
    pcall(vim.treesitter.start, buffer)
  end
  return buffer
end

local function client_of(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = "sql_lsp" })[1]
end

local function ask(client, method, buffer, on_answer)
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  place.textDocument = vim.lsp.util.make_text_document_params(buffer)
  client:request(method, place, on_answer, buffer)
end

local function defines_macros(buffer)
  return vim.iter(vim.api.nvim_buf_get_lines(buffer, 0, -1, true)):any(function(line)
    return line:find("{%%[-+]?%s*macro%s") ~= nil
  end)
end

---Keeps a view up to date until it is closed. It moves on to the buffer that the user works in, but for one of macros.
local function follow(report, view, source)
  local group = vim.api.nvim_create_augroup("sql_lsp_view", { clear = true })
  local latest = 0
  local function refresh()
    local current = vim.api.nvim_get_current_buf()
    if not client_of(current) then
      return
    end
    source = defines_macros(current) and source or current
    local client = vim.api.nvim_buf_is_valid(source) and client_of(source)
    if client then
      ask(client, report.method, source, function(_, text)
        if text and vim.api.nvim_buf_is_valid(view) then
          set_text(view, text)
        end
      end)
    end
  end
  vim.api.nvim_create_autocmd(report.events, {
    group = group,
    callback = function()
      if not vim.api.nvim_buf_is_valid(view) then
        return true
      end
      latest = latest + 1
      local own = latest
      vim.defer_fn(function()
        if own == latest then
          refresh()
        end
      end, PAUSE_MS)
    end,
  })
end

---Shows the server's report on the buffer or its cursor, in a window beside it.
---@param report SqlLspReport
function M.report(report)
  local source = vim.api.nvim_get_current_buf()
  local client = client_of(source)
  if not client then
    return vim.notify("sql-lsp is not attached to this buffer: see :checkhealth sql-lsp", vim.log.levels.WARN)
  end
  ask(client, report.method, source, function(failure, text)
    if failure then
      return vim.notify("sql-lsp: " .. failure.message, vim.log.levels.ERROR)
    elseif not text then
      return vim.notify(report.absence)
    end
    local view = show(text, report.filetype)
    if report.events then
      follow(report, view, source)
    end
  end)
end

return M
