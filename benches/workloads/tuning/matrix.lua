local rounds, a, b, c = io.read("*n"), {}, {}, {}
for i = 1, 20 do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, 20 do
    a[i][j], b[i][j] = i + j - 2, (((i - 1) * (j - 1) + 3) // 19)
  end
end
for _ = 1, rounds do
  for i = 1, 20 do
    local row = a[i]
    for j = 1, 20 do
      local sum = 0
      for k = 1, 20 do sum = sum + row[k] * b[k][j] end
      c[i][j] = sum
    end
  end
end
print(c[8][12])
