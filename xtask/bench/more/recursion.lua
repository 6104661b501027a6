local function ackermann(m, n)
  if m == 0 then return n + 1 elseif n == 0 then return ackermann(m - 1, 1) end
  return ackermann(m - 1, ackermann(m, n - 1))
end

local function coin(kind)
  if kind == 1 then return 1 elseif kind == 2 then return 5
  elseif kind == 3 then return 10 elseif kind == 4 then return 25 end
  return 50
end

local function ways(amount, kinds)
  if amount == 0 then return 1 elseif amount < 0 or kinds == 0 then return 0 end
  return ways(amount, kinds - 1) + ways(amount - coin(kinds), kinds)
end

local function binomial(n, k)
  if k == 0 or k == n then return 1 end
  return binomial(n - 1, k - 1) + binomial(n - 1, k)
end

print(ackermann(3, 8) + ways(450, 5) + binomial(24, 12))
