-- By pattern too, so that `.BAS` matches, and with a priority above Neovim's own guess at a BASIC.
vim.filetype.add({
  extension = { bas = 'tinybasic', tb = 'tinybasic' },
  pattern = { ['.*%.[Bb][Aa][Ss]'] = { 'tinybasic', { priority = 1 } } },
})
