-- Drives the plugin in a real Neovim, as a user would.
--
-- Usage: nvim --headless --clean -l tests/editors/neovim.lua BINARY

local PATIENCE_MS = 60000
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local binary = vim.fs.abspath(assert(arg[1], "the path of sql-lsp is missing"))
local scratch = vim.fn.tempname()

local function copy(from, name)
  vim.fn.mkdir(scratch, "p")
  assert(vim.system({ "cp", "-R", from, vim.fs.joinpath(scratch, name) }):wait().code == 0)
  return vim.fs.joinpath(scratch, name)
end

---Waits until `look` gives a text that has `part` in it.
local function expect(what, part, look)
  local found = vim.wait(PATIENCE_MS, function()
    return (look() or ""):find(part, 1, true) ~= nil
  end, 20)
  assert(found, ("%s: no `%s` in %s"):format(what, part, vim.inspect(look())))
  io.stdout:write("ok: Neovim, ", what, "\n")
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function text_in_other_windows()
  local windows = vim.iter(vim.api.nvim_list_wins()):filter(function(window)
    return window ~= vim.api.nvim_get_current_win()
  end)
  return windows:map(vim.api.nvim_win_get_buf):map(text_of):join("\n")
end

local function go_to(word)
  vim.cmd("go " .. assert(text_of(0):find(word, 1, true)))
end

local project, plugin = copy(here .. "/project", "project"), copy(here .. "/../../editors/nvim", "plugin")
vim.o.swapfile = false
vim.opt.runtimepath:prepend(plugin)
vim.lsp.config("sql_lsp", { cmd = { binary, "serve" } })
vim.cmd("filetype on | runtime plugin/sql-lsp.lua")
vim.cmd.edit(project .. "/query.sql")
local query = vim.api.nvim_get_current_buf()

local function query_text()
  return text_of(query)
end

local function errors()
  local found = vim.iter(vim.diagnostic.get(query, { severity = "ERROR" })):map(function(it)
    return it.code .. " " .. vim.fn.getbufoneline(query, it.lnum + 1):sub(it.col + 1, it.end_col)
  end)
  return "[" .. found:join(", ") .. "]"
end

expect("diagnostics", "[column-not-found totl]", errors)

go_to("id")
vim.lsp.buf.hover()
expect("hover", "id bigint", text_in_other_windows)
vim.cmd("fclose!")

local function items()
  local client = vim.lsp.get_clients({ bufnr = query })[1]
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local answer = client:request_sync("textDocument/completion", place, PATIENCE_MS, query)
  return vim.inspect(vim.tbl_get(answer or {}, "result", "items"))
end

expect("completion", 'label = "total"', items)

local function mend_typo()
  go_to("totl")
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title == "Change to `total`"
    end,
  })
end

mend_typo()
expect("code action", "SELECT '😀', o.id, o.total FROM orders o", query_text)
expect("diagnostics after the fix", "[]", errors)

vim.lsp.buf.rename("amount")
expect("rename", "SELECT '😀', o.id, o.amount FROM orders o", query_text)
local schema = vim.fn.bufnr(project .. "/schema.sql")
expect("rename in the schema", "(id bigint, amount double)", function()
  return text_of(schema)
end)

vim.wait(PATIENCE_MS, function()
  return #vim.lsp.get_clients({ bufnr = schema }) > 0
end)
vim.api.nvim_buf_set_lines(schema, 0, -1, true, { "CREATE TABLE orders (amount double)" })
expect("diagnostics after a change to the schema", "[column-not-found id]", errors)

for command, part in pairs({ SqlExplain = "## Scan", SqlSyntaxTree = "FROM_CLAUSE", SqlResolvedTree = "Project" }) do
  vim.cmd(command)
  expect(command, part, text_in_other_windows)
end

vim.cmd("only")
local hosts = copy(here .. "/hosts", "hosts")
vim.fn.mkdir(hosts .. "/.git")
for _, name in ipairs({ "job.py", "stack.yaml", "queries.tf", "lab.ipynb" }) do
  vim.cmd.edit({ vim.fs.joinpath(hosts, name), bang = true })
  query = vim.api.nvim_get_current_buf()
  vim.wait(PATIENCE_MS, function()
    return #vim.lsp.get_clients({ bufnr = query }) > 0
  end)
  expect("diagnostics in " .. name, "[column-not-found totl]", errors)
  go_to("id, ")
  vim.lsp.buf.hover()
  expect("hover in " .. name, "id bigint", text_in_other_windows)
  vim.cmd("fclose!")
  expect("completion in " .. name, 'label = "total"', items)
  mend_typo()
  expect("code action in " .. name, "o.id, o.total FROM", query_text)
  assert(#vim.lsp.get_clients({ bufnr = query, method = "textDocument/formatting" }) == 0, "it formats " .. name)
end

vim.cmd.edit({ hosts .. "/plain.py", bang = true })
query = vim.api.nvim_get_current_buf()
vim.wait(100)
assert(#vim.lsp.get_clients({ bufnr = query }) == 0, "it attaches to Python that has no SQL")
vim.cmd("silent 0read " .. vim.fn.fnameescape(hosts .. "/job.py") .. " | silent write")
expect("a host that gains SQL", "[column-not-found totl]", errors)

local sized = copy(here .. "/project", "sized")
vim.fn.writefile({ "[statistics.orders]", "rows = 5000" }, sized .. "/sql-lsp.toml", "a")
vim.fn.writefile({ "SELECT id FROM orders" }, sized .. "/query.sql")
vim.cmd.edit({ sized .. "/query.sql", bang = true })
expect("code lens", "Reads about 5 thousand rows", function()
  return vim.inspect(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))
end)

vim.cmd.helptags(plugin .. "/doc")
vim.cmd.help("SqlExplain")
expect("help", "*sql-lsp.txt*", function()
  return text_of(0)
end)

vim.cmd.checkhealth("sql-lsp")
expect("checkhealth", "OK running in", function()
  return text_of(0)
end)
assert(not text_of(0):find("ERROR"), text_of(0))
