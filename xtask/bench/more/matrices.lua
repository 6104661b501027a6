local function matrix(n, step)
  local rows = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = ((i - 1) * step + j - 1) % 7 end
    rows[i] = row
  end
  return rows
end

local function multiply(a, b, n)
  local c = matrix(n, 0)
  for i = 1, n do
    for j = 1, n do
      local sum = 0
      for k = 1, n do sum = sum + a[i][k] * b[k][j] end
      c[i][j] = sum
    end
  end
  return c
end

local n, trace = 250, 0
local c = multiply(matrix(n, 2), matrix(n, 3), n)
for i = 1, n do trace = trace + c[i][i] end
print(trace)
