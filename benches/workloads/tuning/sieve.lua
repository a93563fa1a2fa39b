local rounds, count, is_prime = io.read("*n"), 0, { false }
for _ = 1, rounds do
  for i = 2, 8000 do is_prime[i] = true end
  count = 0
  for i = 2, 8000 do
    if is_prime[i] then
      count = count + 1
      for k = i + i, 8000, i do is_prime[k] = false end
    end
  end
end
print(count)
