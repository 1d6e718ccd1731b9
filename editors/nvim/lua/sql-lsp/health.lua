local M = {}

local function check_binary(cmd)
  if type(cmd) ~= "table" then
    return vim.health.info("`cmd` is a function, so the binary is not checked")
  end
  if vim.fn.executable(cmd[1]) == 0 then
    return vim.health.error(("cannot run `%s`"):format(cmd[1]), "Put it on the PATH, or see :help sql-lsp-config")
  end
  local result = vim.system({ cmd[1], "--version" }, { text = true }):wait()
  if result.code == 0 then
    vim.health.ok(("%s at %s"):format(vim.trim(result.stdout), vim.fn.exepath(cmd[1])))
  else
    vim.health.error(("`%s --version` failed: %s"):format(cmd[1], vim.trim(result.stderr)))
  end
end

local function check_client(client)
  vim.health.ok(("running in %s"):format(client.root_dir or "no project"))
  for _, diagnostic in ipairs(vim.diagnostic.get(nil, { namespace = vim.lsp.diagnostic.get_namespace(client.id) })) do
    if diagnostic.code == "bad-configuration" then
      local path = vim.api.nvim_buf_get_name(diagnostic.bufnr)
      vim.health.error(("%s:%d: %s"):format(path, diagnostic.lnum + 1, diagnostic.message))
    end
  end
end

function M.check()
  vim.health.start("sql-lsp")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("it needs Neovim 0.11 or later")
  end
  check_binary(vim.lsp.config.sql_lsp.cmd)
  local clients = vim.lsp.get_clients({ name = "sql_lsp" })
  if #clients == 0 then
    vim.health.info("not running: it starts with the first SQL buffer")
  end
  vim.iter(clients):each(check_client)
end

return M
