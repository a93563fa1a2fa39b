-- The keys that need to know about line numbers.
local server = require('tinybasic.server')

local M = {}

--- The 'operatorfunc' of `gc`.
function M.toggle_comments()
  local range = server.lines(vim.fn.line("'["), vim.fn.line("']"))
  server.edit('tinybasic/toggleComments', { uri = vim.uri_from_bufnr(0), ranges = { range } })
end

M.number_line = require('tinybasic.numbering').number_line

---@param motion string
---@return fun(): string
local function comment_operator(motion)
  return function()
    vim.o.operatorfunc = "v:lua.require'tinybasic.keys'.toggle_comments"
    return 'g@' .. motion
  end
end

---@return string
local function enter()
  -- Enter may only be choosing a completion.
  local chooses = vim.fn.pumvisible() == 1 and vim.fn.complete_info({ 'selected' }).selected ~= -1
  return chooses and '<CR>' or "<CR><Cmd>lua require('tinybasic.keys').number_line()<CR>"
end

---@type {modes: string[], keys: string, expression: (fun(): string), desc: string}[]
local MAPPINGS = {
  { modes = { 'n', 'x' }, keys = 'gc', expression = comment_operator(''), desc = 'Toggle REM after the label' },
  { modes = { 'n' }, keys = 'gcc', expression = comment_operator('_'), desc = 'Toggle REM on this line' },
  { modes = { 'i' }, keys = '<CR>', expression = enter, desc = 'Begin the next numbered line' },
}

function M.map()
  for _, it in ipairs(MAPPINGS) do
    vim.keymap.set(it.modes, it.keys, it.expression, { buffer = true, expr = true, desc = it.desc })
  end
end

function M.unmap()
  for _, it in ipairs(MAPPINGS) do
    -- They may never have been made.
    pcall(vim.keymap.del, it.modes, it.keys, { buffer = true })
  end
end

return M
