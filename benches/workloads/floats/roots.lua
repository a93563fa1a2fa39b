local abs, floor = math.abs, math.floor
local function root(n)
  local x = n + 0.0
  repeat
    local y = x
    x = (x + n / x) / 2
  until abs(x - y) <= 0.001
  return x
end
local sum
for _ = 1, io.read("n") do
  sum = 0
  for n = 1, 1000 do sum = sum + floor(root(n) + 0.01) end
end
print(" " .. sum .. " ")
