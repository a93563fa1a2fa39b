local server = require('tinybasic.server')

local M = {}

---@param message string
local function complain(message)
  vim.notify(message, vim.log.levels.ERROR)
end

---@param name string
---@return string
function M.how_to_install(name)
  return ('%s is not on PATH. Install it with `cargo install --path .` in a tinybasic checkout.'):format(name)
end

---@return vim.lsp.Config
function M.config()
  -- Neovim 0.11's annotations leave out that this table is indexed by a server's name.
  local configs = vim.lsp.config --[[@as table<string, vim.lsp.Config>]]
  return configs.tinybasic
end

---@param command {fargs: string[], range: integer, line1: integer, line2: integer}
function M.renumber(command)
  local before, keep = table.concat(command.fargs, ' '):match('^(.-)%-%-keep[ =](.+)$')
  local numbers = before and vim.split(before, ' ', { trimempty = true }) or command.fargs
  if #numbers > 2 or table.concat(numbers):match('%D') then
    return complain('Usage: :[range]TinyBasicRenumber [start] [step] [--keep 400-430,1000]')
  end
  local arguments = {
    uri = vim.uri_from_bufnr(0),
    start = tonumber(numbers[1] or ''),
    step = tonumber(numbers[2] or ''),
    keep = keep,
    range = command.range > 0 and server.lines(command.line1, command.line2) or nil,
  }
  server.ask('workspace/executeCommand', { command = 'tinybasic.renumber', arguments = { arguments } })
end

---The dialect that the user has fixed for every file.
---@return string?
function M.dialect()
  local config = M.config()
  local dialect = vim.tbl_get(config, 'settings', 'tinybasic', 'dialect')
    or vim.tbl_get(config, 'init_options', 'dialect')
  return dialect ~= 'auto' and dialect or nil
end

function M.run()
  if vim.fn.executable('tinybasic') == 0 then
    return complain(M.how_to_install('tinybasic'))
  end
  if not require('tinybasic.buffer').save() then
    return
  end
  local file = vim.api.nvim_buf_get_name(0)
  local dialect = M.dialect()
  local flags = dialect and { '--dialect', dialect } or {}
  vim.cmd('botright new')
  -- A list goes to no shell, so the file's name needs no quoting.
  vim.fn.jobstart(vim.list_extend({ 'tinybasic', file }, flags), { term = true })
  vim.cmd.startinsert()
end

---@param buffer integer
function M.settings_changed(buffer)
  local change = { uri = vim.uri_from_bufnr(buffer), type = vim.lsp.protocol.FileChangeType.Changed }
  for _, client in ipairs(vim.lsp.get_clients({ name = 'tinybasic' })) do
    client:notify('workspace/didChangeWatchedFiles', { changes = { change } })
  end
end

return M
