-- Makes a buffer one that Neovim and the server see alike.
local M = {}

local UNNAMED = 'untitled://tinybasic/'

--- The protocol ends a line at a lone CR and Neovim does not, so edits would land in the wrong place.
function M.split_at_carriage_returns()
  local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
  -- A CR just before an LF is part of that line end.
  local as_sent = vim.bo.fileformat == 'unix' and (text .. (vim.bo.endofline and '\n' or '')):gsub('\r\n', '') or text
  if not as_sent:find('\r') then
    return
  end
  local options = { modified = vim.bo.modified, modifiable = vim.bo.modifiable, readonly = vim.bo.readonly }
  vim.bo.modifiable, vim.bo.readonly = true, false
  if not text:find('\n') and not vim.bo.endofline then
    vim.bo.fileformat, vim.bo.endofline = 'mac', text:sub(-1) == '\r'
  end
  -- Undoing this would bring the damage back.
  if not vim.bo.modified then
    options.undolevels, vim.bo.undolevels = vim.bo.undolevels, -1
  end
  local split = text:gsub('\r$', ''):gsub('\r\n?', '\n')
  vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(split, '\n'))
  for name, value in pairs(options) do
    vim.bo[name] = value
  end
end

---@return boolean
function M.is_unnamed()
  local name = vim.api.nvim_buf_get_name(0)
  return name == '' or vim.startswith(name, UNNAMED)
end

--- Writes any changes, so that the program can be run from its file. Tells the user if that fails.
---@return boolean is_saved
function M.save()
  if M.is_unnamed() then
    vim.notify('Write the program to a file first', vim.log.levels.ERROR)
    return false
  end
  local is_saved, failure = pcall(vim.api.nvim_command, 'update')
  if not is_saved then
    vim.notify(tostring(failure), vim.log.levels.ERROR)
  end
  return is_saved
end

--- The first write gives the buffer its real name, as it would an unnamed one.
---@param event {buf: integer, match: string, id: integer}
local function write_unnamed(event)
  if vim.startswith(event.match, UNNAMED) then
    return vim.notify('E32: No file name', vim.log.levels.ERROR)
  end
  vim.api.nvim_del_autocmd(event.id)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = event.buf })) do
    vim.lsp.buf_detach_client(event.buf, client.id)
  end
  if M.is_unnamed() then
    vim.cmd('silent keepalt 0file')
  end
  -- Neovim has checked by now that the file may be overwritten.
  local write = ('write! %s %s'):format(vim.v.cmdarg, vim.fn.fnameescape(event.match))
  local written, failure = pcall(vim.api.nvim_command, write)
  vim.bo.filetype = 'tinybasic'
  if not written then
    vim.notify(tostring(failure), vim.log.levels.ERROR)
  end
end

--- Neovim finds the buffer that a server's message is about by its name, so it needs one.
function M.name_if_unnamed()
  if vim.api.nvim_buf_get_name(0) == '' and vim.bo.buftype == '' then
    local buffer = vim.api.nvim_get_current_buf()
    vim.api.nvim_buf_set_name(buffer, UNNAMED .. buffer)
    vim.api.nvim_create_autocmd('BufWriteCmd', { buffer = buffer, nested = true, callback = write_unnamed })
  end
end

return M
