-- Presses keys in a real Neovim, with completion opening as you type.
--
-- Usage: nvim --headless --clean -l tests/editors/neovim_typing.lua BINARY
--
-- A script cannot wait in Insert mode, so the keys go to a second Neovim.

local PATIENCE_MS = 60000
-- Time for the list to open, as it would before a person reaches Enter.
local GLANCE_MS = 100
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local binary = vim.fs.abspath(assert(arg[1], "the path of sql-lsp is missing"))
local project = vim.fn.tempname()
assert(vim.system({ "cp", "-R", here .. "/shop", project }):wait().code == 0)

local command_line = { vim.v.progpath, "--clean", "--headless", "--embed", "-n" }
local editor = vim.fn.jobstart(command_line, { rpc = true, cwd = project })

local function run(code, ...)
  return vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
end

local function keys(text)
  vim.rpcrequest(editor, "nvim_input", text)
end

---Waits until some code, run in the editor, gives `wanted`.
local function expect(code, wanted)
  local is_met = vim.wait(PATIENCE_MS, function()
    return run(code) == wanted
  end, 20)
  assert(is_met, ("`%s` gives %s, not %s"):format(code, vim.inspect(run(code)), vim.inspect(wanted)))
end

local TEXT = "return table.concat(vim.fn.getline(1, '$'), '\\n')"

local function expect_in_view(part)
  local view = "table.concat(vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$'))"
  expect(("return %s:find(%q, 1, true) ~= nil"):format(view, part), true)
end

local function edit(command, filetype)
  keys("<Esc>")
  expect("return vim.fn.mode()", "n")
  run("vim.cmd(...)", command)
  run("vim.bo.filetype = ...", filetype)
  expect("return vim.bo.completeopt:find('noselect') ~= nil", true)
end

local function type_keys(text)
  for key in text:gmatch(".") do
    keys(key == "<" and "<lt>" or key)
    vim.wait(2)
  end
end

run(
  [[
    local plugin, binary = ...
    vim.opt.runtimepath:prepend(plugin)
    vim.g.sql_lsp_autocomplete = true
    vim.lsp.config("sql_lsp", { cmd = { binary, "serve" } })
    vim.cmd("runtime plugin/sql-lsp.lua")
    -- Neovim's own indenting of SQL would add spaces that nobody typed.
    vim.cmd("filetype indent off | set formatoptions= | filetype plugin off")
  ]],
  here .. "/../../editors/nvim",
  binary
)

local open_lists = 0
local texts = vim.split(vim.trim(table.concat(vim.fn.readfile(here .. "/typed.txt"), "\n")), "\n\n")
for index, text in ipairs(texts) do
  local is_model = text:find("{{") ~= nil
  edit(("edit! %styped_%d.sql"):format(is_model and "models/" or "", index), is_model and "sql.jinja" or "sql")
  keys("i")
  for line in vim.gsplit(text, "\n") do
    type_keys(line)
    vim.wait(GLANCE_MS)
    open_lists = open_lists + run("return vim.fn.pumvisible()")
    keys("<CR>")
  end
  expect(TEXT, text .. "\n")
end
assert(open_lists > 0, "no list opened while typing, so Enter was never put to the test")
io.stdout:write(("ok: Neovim, %d texts typed, with Enter on %d open lists\n"):format(#texts, open_lists))

edit("edit! taken.sql", "sql")
keys("i")
-- Put in at once, so that no late list for the alias `c` is taken for that of the last word.
run("vim.api.nvim_put({ ... }, 'c', false, true)", "SELECT * FROM orders o JOIN customers c ON ")
type_keys("c")
expect("return vim.tbl_get(vim.fn.complete_info(), 'items', 1, 'abbr')", "c")
keys("<C-n><C-n><C-y>")
expect(TEXT, "SELECT * FROM orders o JOIN customers c ON c.customer_id = o.customer_id")
io.stdout:write("ok: Neovim, an item of several words\n")

edit("enew!", "sql")
keys("iSELECT totl FROM orders<Esc>")
expect("return vim.tbl_get(vim.diagnostic.get(0), 1, 'code')", "column-not-found")
keys("0w")
run("vim.lsp.buf.code_action({ apply = true, filter = function(it) return it.title == 'Change to `total`' end })")
expect(TEXT, "SELECT total FROM orders")
keys("A o WHERE o.total > 1<Esc>")
expect(TEXT, "SELECT total FROM orders o WHERE o.total > 1")
keys("$Fo;")
run("vim.lsp.buf.rename('sale')")
expect(TEXT, "SELECT total FROM orders sale WHERE sale.total > 1")
io.stdout:write("ok: Neovim, a buffer with no name\n")

edit("edit! models/report.sql", "sql.jinja")
keys(":SqlCompile<CR>")
expect_in_view("round(total * 100)")
keys("f'a2 * <Esc>")
expect_in_view("round(2 * total * 100)")
keys("$:SqlLineage<CR>")
expect_in_view("memory.shop.orders.total ")
keys("0w")
expect_in_view("memory.shop.orders.order_id ")
io.stdout:write("ok: Neovim, the compiled view and the lineage view\n")

vim.fn.jobstop(editor)
