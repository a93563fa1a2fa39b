vim.bo.commentstring = 'REM %s'

vim.api.nvim_buf_create_user_command(0, 'TinyBasicRenumber', function(command)
  require('tinybasic').renumber(command)
end, { nargs = '*', range = true, desc = 'Renumber the lines: [start] [step]' })

vim.api.nvim_buf_create_user_command(0, 'TinyBasicRun', function()
  require('tinybasic').run()
end, { desc = 'Save the program and run it in a terminal' })

vim.b.undo_ftplugin = 'setlocal commentstring< | delcommand -buffer TinyBasicRenumber | delcommand -buffer TinyBasicRun'
