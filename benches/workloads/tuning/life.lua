local rounds, cells, born, count = io.read("*n"), {}, {}, 0
for i = 1, 1024 do cells[i], born[i] = (i - 1) * 13 % 7 < 3 and 1 or 0, 0 end
for _ = 1, rounds do
  for y = 1, 30 do
    for x = 2, 31 do
      local at = y * 32 + x
      local near = -cells[at]
      for row = at - 32, at + 32, 32 do near = near + cells[row - 1] + cells[row] + cells[row + 1] end
      born[at] = near == 3 and 1 or near == 2 and cells[at] or 0
    end
  end
  count = 0
  for i = 1, 1024 do
    cells[i] = born[i]
    count = count + cells[i]
  end
end
print(count)
