local M = {}

---@param name string
---@param report_missing fun(message: string)
local function check_binary(name, report_missing)
  if vim.fn.executable(name) == 0 then
    return report_missing(require('tinybasic').how_to_install(name))
  end
  vim.health.ok(('%s (%s)'):format(vim.trim(vim.fn.system({ name, '--version' })), vim.fn.exepath(name)))
end

function M.check()
  vim.health.start('tinybasic')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  local command = require('tinybasic').config().cmd
  if type(command) == 'table' and command[1] then
    check_binary(command[1], vim.health.error)
  end
  check_binary('tinybasic', vim.health.warn)
  vim.health.info(('Servers running: %d'):format(#vim.lsp.get_clients({ name = 'tinybasic' })))
end

return M
