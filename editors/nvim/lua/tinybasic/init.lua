local M = {}

local TIMEOUT_MS = 5000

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

--- The buffer's client, which may still be starting.
---@return vim.lsp.Client?
local function attached_client()
  local function find()
    return vim.lsp.get_clients({ name = 'tinybasic', bufnr = 0 })[1]
  end
  vim.wait(1000, function()
    return find() ~= nil
  end)
  return find()
end

---@param command {fargs: string[], range: integer, line1: integer, line2: integer}
function M.renumber(command)
  if #command.fargs > 2 or table.concat(command.fargs):match('%D') then
    return complain('Usage: :[range]TinyBasicRenumber [start] [step]')
  end
  local client = attached_client()
  if not client then
    return complain('The language server is not running. See :checkhealth tinybasic')
  end
  local arguments = {
    uri = vim.uri_from_bufnr(0),
    start = tonumber(command.fargs[1] or ''),
    step = tonumber(command.fargs[2] or ''),
    range = command.range > 0
        and { start = { line = command.line1 - 1, character = 0 }, ['end'] = { line = command.line2, character = 0 } }
      or nil,
  }
  -- The buffer must be named by its number, or edits not yet sent stay unsent.
  local buffer = vim.api.nvim_get_current_buf()
  local params = { command = 'tinybasic.renumber', arguments = { arguments } }
  -- Waiting lets the command be followed by another, such as :write.
  local reply, failure = client:request_sync('workspace/executeCommand', params, TIMEOUT_MS, buffer)
  if not reply then
    complain('Cannot renumber: ' .. tostring(failure))
  elseif reply.err then
    complain(reply.err.message)
  end
end

function M.run()
  if vim.fn.executable('tinybasic') == 0 then
    return complain(M.how_to_install('tinybasic'))
  end
  local file = vim.api.nvim_buf_get_name(0)
  if file == '' then
    return complain('Write the program to a file first')
  end
  vim.cmd.update()
  local config = M.config()
  local dialect = vim.tbl_get(config, 'settings', 'tinybasic', 'dialect')
    or vim.tbl_get(config, 'init_options', 'dialect')
  local flags = dialect and dialect ~= 'auto' and { '--dialect', dialect } or {}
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
