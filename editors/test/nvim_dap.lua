-- A stand-in for nvim-dap, which no package registry has. It talks to the real adapter, and keeps
-- the real plugin's habits: it does not save buffers, knows only of threads that it is told of,
-- applies a breakpoint reply with no line to every breakpoint, starts with its REPL closed, and
-- repeats the last REPL entry on an empty line.
local function listener_table()
  return vim.defaulttable(function()
    return {}
  end)
end

local dap = { adapters = {}, configurations = {}, listeners = { after = listener_table() }, repl = {} }
local current, repl_buffer, last_entry
local breakpoints = {}

local function notify_listeners(name, session)
  for _, listener in pairs(dap.listeners.after[name]) do
    listener(session)
  end
end

local function set_state(buffer, state)
  for _, breakpoint in ipairs(breakpoints[buffer] or {}) do
    if not state.line or state.line == breakpoint.line then
      breakpoint.state = state
    end
  end
end

local function repl()
  if not repl_buffer then
    repl_buffer = vim.api.nvim_create_buf(false, true)
    vim.b[repl_buffer]['dap-srcft'] = vim.bo.filetype
    vim.bo[repl_buffer].buftype, vim.bo[repl_buffer].filetype = 'prompt', 'dap-repl'
    vim.fn.prompt_setprompt(repl_buffer, 'dap> ')
    vim.fn.prompt_setcallback(repl_buffer, function(text)
      last_entry = text ~= '' and text or last_entry
      current:request('evaluate', { expression = last_entry, context = 'repl' })
    end)
  end
  return repl_buffer
end

function dap.repl.open()
  return repl(), vim.api.nvim_open_win(repl(), false, { split = 'below' })
end

local Session = {}

function Session:request(command, arguments, on_reply)
  table.insert(self.replies, on_reply or false)
  local text = vim.json.encode({ type = 'request', seq = #self.replies, command = command, arguments = arguments })
  self.process:write(('Content-Length: %d\r\n\r\n%s'):format(#text, text))
end

local EVENTS = {}

function EVENTS.initialized(session)
  for buffer, all in pairs(breakpoints) do
    local source = { path = vim.api.nvim_buf_get_name(buffer) }
    session:request('setBreakpoints', { source = source, breakpoints = all }, function(_, reply)
      for _, state in ipairs(reply.breakpoints) do
        set_state(buffer, state)
      end
    end)
  end
  session:request('configurationDone')
end

function EVENTS.breakpoint(_, body)
  for buffer in pairs(breakpoints) do
    set_state(buffer, body.breakpoint)
  end
end

function EVENTS.thread(session, body)
  session.thread = body.threadId
end

function EVENTS.stopped(session, body)
  session.thread = body.threadId
  session:request('stackTrace', { threadId = body.threadId }, function(_, reply)
    session.current_frame = reply.stackFrames[1]
  end)
end

function EVENTS.terminated(session)
  session.closed, current = true, nil
  session.process:write(nil)
end

function Session:take(message)
  if message.event then
    local handle = EVENTS[message.event] or function() end
    handle(self, message.body)
  elseif self.replies[message.request_seq] then
    self.replies[message.request_seq](message.message, message.body)
  end
  notify_listeners(message.command or 'event_' .. message.event, self)
end

local function start(adapter, config)
  local session, unread = setmetatable({ config = config, replies = {} }, { __index = Session }), ''
  local receive = vim.schedule_wrap(function(_, bytes)
    unread = unread .. (bytes or '')
    while true do
      local length, first = unread:match('^Content%-Length: (%d+)\r\n\r\n()')
      if not length or #unread < first + length - 1 then
        return
      end
      local text = unread:sub(first, first + length - 1)
      unread = unread:sub(first + length)
      session:take(vim.json.decode(text))
    end
  end)
  session.process = vim.system({ adapter.command, unpack(adapter.args) }, { stdin = true, stdout = receive })
  current = session
  session:request('initialize', { adapterID = 'nvim-dap' }, function()
    session:request('launch', config)
  end)
end

function dap.continue()
  local configurations = dap.configurations[vim.b['dap-srcft'] or vim.bo.filetype]
  local config = vim.tbl_map(function(value)
    if type(value) == 'function' then
      return value()
    end
    return value == '${file}' and vim.fn.expand('%:p') or value
  end, assert(configurations, 'No configuration found')[1])
  local adapter = dap.adapters[config.type]
  local enrich = adapter.enrich_config or function(same, launch)
    launch(same)
  end
  enrich(config, function(enriched)
    start(adapter, enriched)
  end)
end

function dap.session()
  return current
end

function dap.pause()
  current:request('pause', { threadId = assert(current.thread, 'No thread to stop') })
end

function dap.terminate()
  current:request('terminate')
end

function dap.toggle_breakpoint()
  local buffer = vim.api.nvim_get_current_buf()
  breakpoints[buffer] = breakpoints[buffer] or {}
  table.insert(breakpoints[buffer], { line = vim.fn.line('.') })
end

package.loaded['dap.breakpoints'] = {
  get = function()
    return breakpoints
  end,
}

return dap
