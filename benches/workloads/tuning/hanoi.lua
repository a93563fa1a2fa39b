local rounds, moves = io.read("*n"), 0
local function move(count, from, to)
  if count == 0 then return end
  move(count - 1, from, 6 - from - to)
  if to == 3 then moves = moves + 1 end
  move(count - 1, 6 - from - to, to)
end
for _ = 1, rounds do
  moves = 0
  move(14, 1, 3)
end
print(moves)
