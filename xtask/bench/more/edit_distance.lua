local min = math.min

local function distance(a, b)
  local table = {}
  for i = 0, #a do
    local row = {}
    for j = 0, #b do row[j] = i + j end
    table[i] = row
  end
  for i = 1, #a do
    for j = 1, #b do
      local cost = a[i] == b[j] and 0 or 1
      table[i][j] = min(min(table[i - 1][j], table[i][j - 1]) + 1, table[i - 1][j - 1] + cost)
    end
  end
  return table[#a][#b]
end

local total = 0
for round = 0, 19 do
  local a, b = {}, {}
  for i = 0, 399 do a[i + 1], b[i + 1] = i * i % 7, (i + round) * i % 5 end
  total = total + distance(a, b)
end
print(total)
