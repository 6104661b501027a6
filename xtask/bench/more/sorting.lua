local function quicksort(v, low, high)
  if low >= high then return end
  local pivot, i, j = v[math.floor((low + high) / 2)], low, high
  while i <= j do
    while v[i] < pivot do i = i + 1 end
    while v[j] > pivot do j = j - 1 end
    if i <= j then v[i], v[j] = v[j], v[i]; i = i + 1; j = j - 1 end
  end
  quicksort(v, low, j)
  quicksort(v, i, high)
end

local function sift(v, root, last)
  while 2 * root <= last do
    local child = 2 * root
    if child < last and v[child] < v[child + 1] then child = child + 1 end
    if v[root] >= v[child] then return end
    v[root], v[child] = v[child], v[root]
    root = child
  end
end

local function heapsort(v)
  local n = #v
  for i = n, 1, -1 do sift(v, i, n) end
  for i = n, 2, -1 do v[1], v[i] = v[i], v[1]; sift(v, 1, i - 1) end
end

local seed, n, a, b = 1, 200000, {}, {}
for i = 1, n do seed = seed * 16807 % 2147483647; a[i] = seed end
for i = 1, n do seed = seed * 16807 % 2147483647; b[i] = seed end
quicksort(a, 1, n)
heapsort(b)
print(a[1001] + b[1001])
