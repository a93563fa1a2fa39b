local M = {}

---Tells nvim-dap of the adapter, if that is installed. What the user has set up is left alone.
function M.register()
  local is_installed, dap = pcall(require, 'dap')
  if not is_installed then
    return
  end
  dap.adapters.tinybasic = dap.adapters.tinybasic or { type = 'executable', command = 'tinybasic', args = { '--dap' } }
  dap.configurations.tinybasic = dap.configurations.tinybasic
    or {
      {
        type = 'tinybasic',
        request = 'launch',
        name = 'Debug this program',
        program = '${file}',
        dialect = require('tinybasic').dialect,
      },
    }
end

return M
