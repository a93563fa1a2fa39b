---@type vim.lsp.Config
return {
  cmd = { 'tinybasic-lsp' },
  filetypes = { 'tinybasic' },
  root_markers = { 'tinybasic.toml', '.git' },
}
