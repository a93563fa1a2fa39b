-- io.write, since print flushes each line.
local write = io.write
for _ = 1, 1000 do
  for j = 1, 1000 do write("LINE ", j, "\n") end
end
