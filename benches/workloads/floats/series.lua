local rounds, area = io.read("*n"), 0
for _ = 1, rounds do
  area = 0.0
  for i = 1, 200 do
    local x = i / 200
    local term, sine = x, x
    for k = 3, 11, 2 do
      term = -term * x * x / (k * k - k)
      sine = sine + term
    end
    area = area + sine / 200
  end
end
print(math.floor(area * 1000))
