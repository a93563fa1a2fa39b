-- Offers the next line number after Enter, and withdraws it if the user enters a number instead.
local server = require('tinybasic.server')

local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('tinybasic.numbering')

---@class tinybasic.Offer
---@field buffer integer
---@field mark integer An extmark on the line.
---@field text string The number, and the blank after it.

---The last offer, until something follows the number.
---@type tinybasic.Offer?
local offer

---Deletes the offered number if a second number follows it, as in `20 25 PRINT`.
local function settle_offer()
  if not offer or offer.buffer ~= vim.api.nvim_get_current_buf() then
    return
  end
  local row = vim.api.nvim_buf_get_extmark_by_id(0, NAMESPACE, offer.mark, {})[1] or 0
  local line = vim.api.nvim_buf_get_lines(0, row, row + 1, false)[1] or ''
  local rest = line:match('^' .. offer.text .. '(.*)')
  if rest and rest:match('^%s*$') then
    return
  end
  local length = #offer.text
  offer = nil
  if rest and rest:match('^%s*%d') then
    vim.api.nvim_buf_set_text(0, row, 0, row, length, {})
  end
end

---Puts the next line number on the line that Enter has just begun.
function M.number_line()
  -- Neovim sends no TextChangedI while more keys are waiting.
  settle_offer()
  if not server.client() then
    return
  end
  local row = vim.fn.line('.')
  local edit = server.edit('textDocument/onTypeFormatting', {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = row - 1, character = 0 },
    ch = '\n',
    options = { tabSize = vim.bo.tabstop, insertSpaces = vim.bo.expandtab },
  })[1]
  if not edit then
    return
  end
  vim.api.nvim_win_set_cursor(0, { row, #edit.newText })
  if vim.api.nvim_get_current_line() == edit.newText then
    local mark = vim.api.nvim_buf_set_extmark(0, NAMESPACE, row - 1, 0, { id = 1 })
    offer = { buffer = vim.api.nvim_get_current_buf(), mark = mark, text = edit.newText }
    local group = vim.api.nvim_create_augroup('tinybasic.numbering', {})
    local events = { 'TextChangedI', 'TextChanged', 'InsertLeave' }
    vim.api.nvim_create_autocmd(events, { group = group, buffer = 0, callback = settle_offer })
  end
end

return M
