local rounds, mean = io.read("*n"), 0
for _ = 1, rounds do
  local hares, foxes = 900, 300
  for _ = 1, 10000 do
    local eaten = ((hares // 40) * (foxes // 30) // 3)
    hares = hares + (hares // 12) - ((hares // 100) * (hares // 100) // 4) - eaten + 5
    foxes = foxes + (eaten // 2) - (foxes // 9) + 3
    mean = ((mean * 7 + hares + foxes) // 8)
  end
end
print(mean)
