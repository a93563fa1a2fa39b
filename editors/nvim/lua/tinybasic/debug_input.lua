-- Lets the user answer INPUT in nvim-dap's REPL.
local M = {}

---The REPL buffer, while its Enter key is mapped.
---@type integer?
local mapped

---@return integer?
local function visible_repl()
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    local buffer = vim.api.nvim_win_get_buf(window)
    if vim.bo[buffer].filetype == 'dap-repl' then
      return buffer
    end
  end
  return nil
end

---On an empty line nvim-dap repeats the last entry. The adapter reads `""` as an empty answer.
---@return string
local function enter()
  local is_empty = vim.api.nvim_get_current_line() == vim.fn.prompt_getprompt(vim.api.nvim_get_current_buf())
  return is_empty and '""<CR>' or '<CR>'
end

local function unmap_enter()
  if mapped and vim.api.nvim_buf_is_valid(mapped) then
    pcall(vim.keymap.del, 'i', '<CR>', { buffer = mapped })
  end
  mapped = nil
end

---@param dap table
local function show_question(dap)
  local repl = visible_repl() or dap.repl.open()
  -- nvim-dap picks configurations by this filetype when it is started from the REPL.
  vim.b[repl]['dap-srcft'] = 'tinybasic'
  for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(repl, 'i')) do
    -- The user's own mapping is left alone.
    if mapping.lhs == '<CR>' then
      return
    end
  end
  mapped = repl
  vim.keymap.set('i', '<CR>', enter, { buffer = repl, expr = true, desc = 'Answer INPUT' })
end

---@param dap table
function M.listen(dap)
  local after = dap.listeners.after
  after['event_tinybasic/awaitingInput'].tinybasic = function()
    show_question(dap)
  end
  for _, name in ipairs({ 'event_stopped', 'event_terminated', 'disconnect' }) do
    after[name].tinybasic = unmap_enter
  end
end

return M
