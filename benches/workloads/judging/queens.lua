local rounds, count, columns, rising, falling = io.read("*n"), 0, {}, {}, {}
for i = 1, 16 do columns[i], rising[i], falling[i] = false, false, false end
local function place(y)
  if y > 8 then
    count = count + 1
    return
  end
  for x = 1, 8 do
    if not (columns[x] or rising[x + y] or falling[x - y + 8]) then
      columns[x], rising[x + y], falling[x - y + 8] = true, true, true
      place(y + 1)
      columns[x], rising[x + y], falling[x - y + 8] = false, false, false
    end
  end
end
for _ = 1, rounds do
  count = 0
  place(1)
end
print(count)
