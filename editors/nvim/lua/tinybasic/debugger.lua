-- Sets up nvim-dap to debug Tiny BASIC.
local M = {}

---The buffer that was last launched.
---@type integer?
local last_launched

---The current file. In another kind of buffer, such as the REPL, the file that was last launched.
---@return string
local function program()
  local relaunches = vim.bo.filetype ~= 'tinybasic' and last_launched and vim.api.nvim_buf_is_valid(last_launched)
  return vim.api.nvim_buf_get_name(relaunches and last_launched or 0)
end

---@param path string
---@return integer?
local function buffer_of(path)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local name = vim.api.nvim_buf_get_name(buffer)
    if vim.api.nvim_buf_is_loaded(buffer) and (name == path or name == vim.fn.fnamemodify(path, ':p')) then
      return buffer
    end
  end
  return nil
end

---The adapter reads the program from disk, and nvim-dap does not save the buffer first.
---@param config {program: string?}
---@param launch fun(config: table)
local function save_and_launch(config, launch)
  local buffer = config.program and buffer_of(config.program)
  if buffer and not vim.api.nvim_buf_call(buffer, require('tinybasic.buffer').save) then
    return
  end
  last_launched = buffer
  launch(config)
end

---Reports the first edit to the program, because the adapter sees only what is saved.
---@param session table
local function watch_for_edits(session)
  if session.config.type ~= 'tinybasic' or not last_launched then
    return
  end
  local report = vim.schedule_wrap(function()
    if not session.closed then
      session:request('tinybasic/sourceEdited', vim.empty_dict(), function() end)
      vim.notify('The program has changed: restart to debug the new text', vim.log.levels.WARN)
    end
  end)
  vim.api.nvim_buf_attach(last_launched, false, {
    on_lines = function()
      report()
      return true
    end,
  })
end

---@return boolean is_loaded
local function try_to_register()
  local is_loaded, dap = pcall(require, 'dap')
  if not is_loaded then
    return false
  end
  dap.adapters.tinybasic = dap.adapters.tinybasic
    or { type = 'executable', command = 'tinybasic', args = { '--dap' }, enrich_config = save_and_launch }
  dap.configurations.tinybasic = dap.configurations.tinybasic
    or {
      {
        type = 'tinybasic',
        request = 'launch',
        name = 'Debug this program',
        program = program,
        dialect = require('tinybasic').dialect,
      },
    }
  dap.listeners.after.launch.tinybasic = watch_for_edits
  require('tinybasic.debug_input').listen(dap --[[@as table]])
  return true
end

---Tells nvim-dap of the adapter, now or when nvim-dap is loaded. What the user has set up is left alone.
function M.register()
  local group = vim.api.nvim_create_augroup('tinybasic.debugger', {})
  if not try_to_register() then
    -- A callback that returns true is deleted.
    vim.api.nvim_create_autocmd('SourcePost', { group = group, pattern = 'dap.lua', callback = try_to_register })
    vim.api.nvim_create_autocmd('OptionSet', { group = group, pattern = 'runtimepath', callback = try_to_register })
  end
end

return M
