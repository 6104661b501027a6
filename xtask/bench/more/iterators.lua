local Range, Mapped, Filtered = {}, {}, {}
Range.__index, Mapped.__index, Filtered.__index = Range, Mapped, Filtered

function Range:next() self.at = self.at + 1; return self.at < self.below end
function Range:current() return self.at end

function Mapped:next() return self.source:next() end
function Mapped:current() return self.f(self.source:current()) end

function Filtered:next()
  while self.source:next() do
    self.item = self.source:current()
    if self.keeps(self.item) then return true end
  end
  return false
end
function Filtered:current() return self.item end

local range = setmetatable({ at = -1, below = 2000000 }, Range)
local tripled = setmetatable({ source = range, f = function(x) return x * 3 end }, Mapped)
local even = setmetatable({ source = tripled, keeps = function(x) return x % 2 == 0 end, item = 0 }, Filtered)
local last = setmetatable({ source = even, f = function(x) return x % 1000 end }, Mapped)
local total = 0
while last:next() do total = total + last:current() end
print(total)
