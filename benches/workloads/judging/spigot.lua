local rounds, rests, sum = io.read("*n"), {}, 0
for _ = 1, rounds do
  for i = 1, 126 do rests[i] = 1 end
  sum = 0
  for _ = 1, 100 do
    local carry = 0
    for i = 126, 2, -1 do
      local x = rests[i] * 10 + carry
      carry = (x // i)
      rests[i] = x % i
    end
    sum = sum + carry
  end
end
print(sum)
