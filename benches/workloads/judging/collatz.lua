local rounds, longest = io.read("*n"), 0
for _ = 1, rounds do
  longest = 0
  for start = 2, 400 do
    local n, steps = start, 0
    repeat
      if n % 2 == 0 then n = (n // 2) else n = 3 * n + 1 end
      steps = steps + 1
    until n == 1
    if steps > longest then longest = steps end
  end
end
print(longest)
