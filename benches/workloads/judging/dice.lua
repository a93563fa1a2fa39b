local rounds, tally, runs = io.read("*n"), {}, 0
for _ = 1, rounds do
  runs = 0
  for i = 1, 30 do tally[i] = 0 end
  for a = 1, 6 do for b = 1, 6 do for c = 1, 6 do
    for d = 1, 6 do for e = 1, 6 do
      local sum = a + b + c + d + e
      tally[sum] = tally[sum] + 1
      local alike = (a == b and 1 or 0) + (b == c and 1 or 0) + (c == d and 1 or 0) + (d == e and 1 or 0)
      if alike > 1 then runs = runs + 1 end
    end end
  end end end
end
print(runs + tally[17] + tally[18])
