-- By pattern too, so that `.BAS` matches, and with a priority above Neovim's own guess at a BASIC.
vim.filetype.add({
  extension = { bas = 'tinybasic', tb = 'tinybasic' },
  pattern = {
    ['.*%.[Bb][Aa][Ss]'] = { 'tinybasic', { priority = 1 } },
    ['.*%.[Tt][Bb]'] = { 'tinybasic', { priority = 1 } },
    -- A script may have any name, so this comes last. The group keeps the key from replacing
    -- another plugin's `.*`.
    ['(.*)'] = {
      ---@param buffer integer?
      ---@return string?
      function(_, buffer)
        local first = buffer and buffer >= 0 and vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1] or ''
        return first:find('^#![^\r]*%f[%w]tinybasic%f[^%w]') and 'tinybasic' or nil
      end,
      { priority = -math.huge },
    },
  },
})
