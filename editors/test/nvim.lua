-- Run as: nvim --clean --headless --cmd 'set rtp^=editors/nvim' -l nvim.lua FOLDER [NVIM_DAP]
-- NVIM_DAP is a checkout of nvim-dap, to test with in place of the stand-in.
local file = arg[1] .. "/it's a $(test).BAS"

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect({ actual = actual, expected = expected }))
end

local function await(what, is_done)
  assert(vim.wait(10000, is_done), 'timed out waiting for ' .. what)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function await_codes(expected)
  await(vim.inspect(expected), function()
    local codes = vim.tbl_map(function(diagnostic)
      return diagnostic.code
    end, vim.diagnostic.get(0))
    return vim.deep_equal(codes, expected)
  end)
end

local function colour(line, column)
  return vim.fn.synIDattr(vim.fn.synID(line, column, 1), 'name')
end

for _, name in ipairs({ 'a.bas', 'a.tb', 'A.BAS', 'A.TB' }) do
  expect(vim.filetype.match({ filename = name, contents = { '# comment' } }), 'tinybasic')
end

vim.cmd('enew | setlocal buftype=nofile syntax=tinybasic')
vim.api.nvim_buf_set_lines(0, 0, -1, false, { '1F.I=R.(@(1))#2', '2DO:A=#1F', '3PR"A:":"WHY:END' })
expect({ colour(1, 2), colour(1, 6), colour(1, 9) }, { 'tinybasicKeyword', 'tinybasicFunction', 'tinybasicVariable' })
expect({ colour(1, 14), colour(2, 2), colour(2, 9) }, { 'tinybasicOperator', 'tinybasicKeyword', 'tinybasicNumber' })
expect({ colour(3, 7), colour(3, 10), colour(3, 14) }, { 'tinybasicString', 'tinybasicComment', 'tinybasicKeyword' })
vim.cmd('bwipeout')

vim.fn.writefile({ '1FORI=1TO2', '2GOSUB7', '3NEXTI', '4GOTO5', '7;"É😀";I', '8RETURN', '9END' }, file)
vim.cmd.edit(vim.fn.fnameescape(file))
expect({ vim.bo.filetype, vim.bo.commentstring }, { 'tinybasic', 'REM %s' })
expect({ colour(1, 1), colour(1, 2), colour(1, 5) }, { 'tinybasicLabel', 'tinybasicKeyword', 'tinybasicVariable' })
await_codes({ 'missing-target' })

local told
vim.notify = function(message)
  told = message
end
vim.cmd.TinyBasicRenumber()
expect(told, 'Cannot renumber: line 4: there is no line 5')

vim.api.nvim_buf_set_text(0, 3, 5, 3, 6, { '9' })
await_codes({})

vim.api.nvim_win_set_cursor(0, { 2, 6 })
vim.lsp.buf.definition()
await('the jump', function()
  return vim.fn.line('.') == 5
end)

vim.lsp.buf.format()
expect({ lines()[1], lines()[5] }, { '0001 FOR I=1 TO 2', '0007 PRINT "É😀";I' })

vim.cmd('TinyBasicRenumber 100 100')
expect({ lines()[2], lines()[4] }, { '0200 GOSUB 0500', '0400 GOTO 0700' })
vim.cmd('5,6TinyBasicRenumber 610')
expect({ lines()[2], lines()[6], lines()[7] }, { '0200 GOSUB 0610', '0620 RETURN', '0700 END' })
vim.cmd('TinyBasicRenumber 10 10 --keep 610')
expect({ lines()[2], lines()[6] }, { '0020 GOSUB 0610', '0620 RETURN' })
await('the note', function()
  return vim.fn.execute('messages'):match('line 610 keeps its number') ~= nil
end)

vim.cmd.TinyBasicRun()
await('the output', function()
  return lines()[2] == 'É😀 2'
end)
vim.cmd.stopinsert()
vim.cmd('bwipeout!')

vim.cmd.split(arg[1] .. '/tinybasic.toml')
vim.api.nvim_buf_set_lines(0, 0, -1, true, { 'dialect = "walker"' })
vim.cmd.wq()
await('the new dialect', function()
  return #vim.diagnostic.get(0) == 3
end)

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'xt', false)
end

local function open(name, text)
  local path = arg[1] .. '/' .. name
  vim.fn.writefile(vim.split(text, '\n'), path, 'b')
  vim.cmd('edit! ' .. vim.fn.fnameescape(path))
  return path
end

local function saved(path)
  vim.cmd('silent write')
  return table.concat(vim.fn.readfile(path, 'b'), '\n')
end

os.remove(arg[1] .. '/tinybasic.toml')
for before, after in pairs({
  ['1 PRINT 1\r2 GOTO 1\r'] = '10 PRINT 1\r20 GOTO 10\r',
  ['1 PRINT 1\r2 GOTO 1\n3 END\n'] = '10 PRINT 1\n20 GOTO 10\n30 END\n',
  ['1 PRINT 1\r\n2 GOTO 1\r\n'] = '10 PRINT 1\r\n20 GOTO 10\r\n',
}) do
  local path = open(#before .. '.bas', before)
  expect(vim.bo.modified, false)
  vim.cmd.TinyBasicRenumber()
  expect(saved(path), after)
end

open('script', '#!/usr/bin/env -S tinybasic --dialect tbx\n10 END\n')
expect(vim.bo.filetype, 'tinybasic')
type_keys('jgcc')
expect({ told, lines()[2] }, { 'Cannot comment: tbx has no comments', '10 END' })

open('keys.bas', '0040 RANDOMIZE\n0050 END\n')
type_keys('gcc')
expect(lines(), { '0040 REM RANDOMIZE', '0050 END' })
type_keys('j.')
expect(lines(), { '0040 REM RANDOMIZE', '0050 REM END' })
type_keys('Vkgc')
expect(lines(), { '0040 RANDOMIZE', '0050 END' })
type_keys('ggA<CR>STOP<Esc>GA<CR>END<CR>REM<Esc>')
expect(lines(), { '0040 RANDOMIZE', '0045 STOP', '0050 END', '0055 END', '0060 REM' })

type_keys('GA<CR>100 REM 1<CR>REM 2<CR>200 REM 3<Esc>')
expect({ unpack(lines(), 6) }, { '100 REM 1', '0110 REM 2', '200 REM 3' })
type_keys('GA<CR><Cmd>lua vim.paste({ "300 REM 4", "310 REM 5" }, -1)<CR><Esc>')
expect({ unpack(lines(), 9) }, { '300 REM 4', '310 REM 5' })

vim.cmd('enew!')
local buffers = #vim.api.nvim_list_bufs()
vim.api.nvim_buf_set_lines(0, 0, -1, true, { '1 PRINT Q', '2 GOTO 1' })
vim.bo.filetype = 'tinybasic'
await_codes({ 'unset-variable' })
vim.cmd.TinyBasicRenumber()
expect({ lines(), #vim.api.nvim_list_bufs() }, { { '10 PRINT Q', '20 GOTO 10' }, buffers })
vim.cmd.write()
expect({ told, vim.bo.modified }, { 'E32: No file name', true })
local named = arg[1] .. '/named #1'
vim.cmd('silent write ' .. vim.fn.fnameescape(named))
expect({ vim.api.nvim_buf_get_name(0), vim.bo.modified }, { named, false })
vim.cmd('TinyBasicRenumber 5')
expect(saved(named), '5 PRINT Q\n15 GOTO 5\n')
await_codes({ 'unset-variable' })

-- nvim-dap is loaded lazily, after the buffer.
local debugged = open('debugged.bas', '10 GOTO 10\n')
local dap_folder = arg[2] or arg[1] .. '/nvim-dap'
if not arg[2] then
  vim.fn.mkdir(dap_folder .. '/lua', 'p')
  vim.fn.mkdir(dap_folder .. '/plugin', 'p')
  vim.uv.fs_copyfile(vim.fs.dirname(arg[0]) .. '/nvim_dap.lua', dap_folder .. '/lua/dap.lua')
  vim.fn.writefile({}, dap_folder .. '/plugin/dap.lua')
end
vim.opt.runtimepath:append(dap_folder)
vim.cmd.runtime('plugin/dap.lua')
local dap = require('dap')
expect(dap.configurations.tinybasic[1].type, 'tinybasic')

local function await_reply(command, act)
  local has_come = false
  dap.listeners.after[command].test = function()
    has_come = true
  end
  act()
  await(command, function()
    return has_come
  end)
end

local function verified()
  return vim.tbl_map(function(breakpoint)
    return breakpoint.state.verified
  end, require('dap.breakpoints').get()[vim.fn.bufnr(debugged)])
end

vim.api.nvim_buf_set_lines(0, 0, -1, true, { '5 REM UNSAVED', '10 GOTO 10', '20 END', '30 REM NOTHING TO STOP AT' })
for row = 3, 4 do
  vim.api.nvim_win_set_cursor(0, { row, 0 })
  dap.toggle_breakpoint()
end
await_reply('configurationDone', dap.continue)
expect({ vim.bo.modified, verified() }, { false, { true, false } })
await_reply('stackTrace', dap.pause)
expect(dap.session().current_frame.line, 2)
await_reply('event_breakpoint', function()
  vim.api.nvim_buf_set_text(0, 0, 6, 0, 8, {})
end)
expect({ verified()[1], told }, { false, 'The program has changed: restart to debug the new text' })
await_reply('event_terminated', dap.terminate)

-- An empty answer ends this program, which can then be started again from the REPL.
vim.cmd('edit! ' .. vim.fn.fnameescape(vim.fs.dirname(arg[0]) .. '/../../examples/cipher.bas'))
for _ = 1, 2 do
  await('the last session to close', function()
    return dap.session() == nil
  end)
  await_reply('event_tinybasic/awaitingInput', dap.continue)
  vim.cmd('wincmd b')
  expect(vim.bo.filetype, 'dap-repl')
  for _, answer in ipairs({ 'KEY', 'HELLO' }) do
    await_reply('event_tinybasic/awaitingInput', function()
      type_keys('A' .. answer .. '<CR><Esc>')
    end)
  end
  await_reply('event_terminated', function()
    type_keys('A<CR><Esc>')
  end)
end

vim.cmd.help('TinyBasicRenumber')
expect(vim.fn.expand('%:t'), 'tinybasic.txt')
vim.cmd.checkhealth('tinybasic')
local health = table.concat(lines(), '\n')
assert(health:find('OK tinybasic%-lsp') and not health:find('ERROR'), health)

print('Neovim: ok')
