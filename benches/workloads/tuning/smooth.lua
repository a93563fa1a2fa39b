local rounds, a, b = io.read("*n"), {}, { 0, 0 }
for k = 1, rounds do
  for i = 1, 120 do a[i] = (i * i // 7) + (k // 100) end
  for _ = 1, 10 do
    for i = 3, 118 do b[i] = ((a[i - 2] + a[i - 1] + a[i] + a[i + 1] + a[i + 2]) // 5) end
    for i = 3, 118 do a[i] = b[i] end
  end
end
print(a[60])
