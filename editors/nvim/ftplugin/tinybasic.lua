vim.bo.commentstring = 'REM %s'
require('tinybasic.buffer').split_at_carriage_returns()
require('tinybasic.buffer').name_if_unnamed()
require('tinybasic.debugger').register()

vim.api.nvim_buf_create_user_command(0, 'TinyBasicRenumber', function(command)
  require('tinybasic').renumber(command)
end, { nargs = '*', range = true, desc = 'Renumber the lines: [start] [step] [--keep LIST]' })

vim.api.nvim_buf_create_user_command(0, 'TinyBasicRun', function()
  require('tinybasic').run()
end, { desc = 'Save the program and run it in a terminal' })

vim.b.undo_ftplugin = 'setlocal commentstring< | delcommand -buffer TinyBasicRenumber | delcommand -buffer TinyBasicRun'
  .. " | call v:lua.require'tinybasic.keys'.unmap()"

if not (vim.g.no_plugin_maps or vim.g.no_tinybasic_maps) then
  require('tinybasic.keys').map()
end
