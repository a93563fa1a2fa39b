local rounds = io.read("n")
local inside
for _ = 1, rounds do
  inside = 0
  for j = -20, 20 do
    for i = -40, 20 do
      local a, b, x, y = i / 16, j / 16, 0.0, 0.0
      local stays = true
      for _ = 1, 8 do
        local u, v = x * x, y * y
        if u + v > 4.01 then stays = false break end
        x, y = u - v + a, 2 * x * y + b
      end
      if stays then inside = inside + 1 end
    end
  end
end
print(" " .. inside .. " ")
