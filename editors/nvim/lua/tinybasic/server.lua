-- Requests that wait for their answer, so that the next key or command sees the result.
local M = {}

local TIMEOUT_MS = 5000

---@return vim.lsp.Client?
function M.client()
  return vim.lsp.get_clients({ name = 'tinybasic', bufnr = 0 })[1]
end

--- Tells the user if the request fails.
---@param method string
---@param params table
---@return any result
function M.ask(method, params)
  -- The server may still be starting.
  vim.wait(1000, function()
    return M.client() ~= nil
  end)
  local client = M.client()
  if not client then
    vim.notify('The language server is not running. See :checkhealth tinybasic', vim.log.levels.ERROR)
    return nil
  end
  require('tinybasic.buffer').split_at_carriage_returns()
  -- The buffer must be named by its number, or edits not yet sent stay unsent.
  local reply, failure = client:request_sync(method, params, TIMEOUT_MS, vim.api.nvim_get_current_buf())
  local problem = not reply and 'The language server gave no answer: ' .. tostring(failure)
    or reply and reply.err and reply.err.message
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
  end
  return reply and reply.result
end

--- Asks for text edits and applies them.
---@param method string
---@param params table
---@return lsp.TextEdit[]
function M.edit(method, params)
  local edits, client = M.ask(method, params) or {}, M.client()
  if client then
    local encoding = client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
    vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), encoding)
  end
  return edits
end

--- Whole lines, counted from 1.
---@param first integer
---@param last integer
---@return lsp.Range
function M.lines(first, last)
  return { start = { line = first - 1, character = 0 }, ['end'] = { line = last, character = 0 } }
end

return M
