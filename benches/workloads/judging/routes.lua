local rounds, distance = io.read("*n"), {}
for i = 1, 24 do distance[i] = {} end
for _ = 1, rounds do
  for i = 1, 24 do
    for j = 1, 24 do distance[i][j] = (i * 37 + j * j * 11) % 97 + 1 end
  end
  for k = 1, 24 do
    local onward = distance[k]
    for i = 1, 24 do
      local row = distance[i]
      for j = 1, 24 do
        local way = row[k] + onward[j]
        if way < row[j] then row[j] = way end
      end
    end
  end
end
print(distance[3][20])
