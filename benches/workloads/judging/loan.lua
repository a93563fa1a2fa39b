local rounds, mean = io.read("*n"), 0
for _ = 1, rounds do
  mean = 0
  for principal = 2000, 3000 do
    local balance, months = principal, 0
    repeat
      local interest = ((balance * 9 + 600) // 1200)
      balance = balance + interest - (principal // 50) - (balance // 400)
      months = months + 1
    until balance <= 0
    mean = ((mean * 3 + months * 10) // 4)
  end
end
print(mean)
