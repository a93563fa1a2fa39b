local function choose(n, k)
  if k == 0 or k == n then return 1 end
  return choose(n - 1, k) + choose(n - 1, k - 1)
end
local rounds, ways = io.read("*n"), 0
for _ = 1, rounds do ways = choose(16, 8) end
print(ways)
