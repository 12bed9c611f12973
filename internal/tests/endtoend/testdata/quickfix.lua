-- Starts biblint as docs/editors.md says, applies a quick fix, and prints the diagnostics before and after.
vim.cmd("filetype on")
dofile(os.getenv("SETUP"))
vim.cmd("edit a.ttl")

local function await(count)
  vim.wait(30000, function() return #vim.diagnostic.get(0) == count end)
  for _, d in ipairs(vim.diagnostic.get(0)) do
    local line = vim.api.nvim_buf_get_lines(0, d.lnum, d.lnum + 1, true)[1]
    io.stdout:write(d.code or d.user_data.lsp.code, " ", line:sub(d.col + 1, d.end_col), "\n")
  end
end

await(2)
vim.ui.select = function(actions, _, choose) choose(actions[1]) end
vim.api.nvim_win_set_cursor(0, { 2, 0 })
vim.lsp.buf.code_action()
await(1)
io.stdout:write(vim.api.nvim_buf_get_lines(0, 1, 2, true)[1], "\n")
vim.cmd("qall!")
