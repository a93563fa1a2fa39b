local rounds = io.read("n")
local bar = {}
for _ = 1, rounds do
  for i = 1, 202 do bar[i] = 0.0 end
  bar[1] = 100.0
  for _ = 1, 200 do
    for i = 2, 201 do bar[i] = (bar[i - 1] + bar[i + 1]) * 0.25 + bar[i] * 0.5 end
  end
end
print(" " .. math.floor(bar[11]) .. " ")
