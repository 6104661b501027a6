local Tree, Node = {}, {}
Tree.__index, Node.__index = Tree, Node

function Tree:insert(key) return setmetatable({ key = key, left = self, right = self }, Node) end
function Tree:contains(_) return false end

function Node:insert(key)
  if key < self.key then self.left = self.left:insert(key)
  elseif key > self.key then self.right = self.right:insert(key) end
  return self
end

function Node:contains(key)
  if key == self.key then return true end
  if key < self.key then return self.left:contains(key) end
  return self.right:contains(key)
end

local tree, seed, found = setmetatable({}, Tree), 1, 0
for _ = 1, 100000 do
  seed = seed * 16807 % 2147483647
  tree = tree:insert(seed % 20000)
end
for i = 0, 399999 do
  if tree:contains(i % 25000) then found = found + 1 end
end
print(found)
