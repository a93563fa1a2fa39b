if vim.g.loaded_tinybasic or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_tinybasic = true

vim.lsp.enable('tinybasic')
vim.api.nvim_set_hl(0, '@lsp.type.label.tinybasic', { link = 'Label', default = true })

-- Neovim does not watch files on every system.
vim.api.nvim_create_autocmd('BufWritePost', {
  group = vim.api.nvim_create_augroup('tinybasic', {}),
  pattern = 'tinybasic.toml',
  callback = function(event)
    require('tinybasic').settings_changed(event.buf)
  end,
})
